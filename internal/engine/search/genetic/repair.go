package genetic

import "evenkeel/internal/engine/sgs"

// RepairSchedules is the most schedules that Repair spends on a seed.
const RepairSchedules = 5

// Repair decodes a seed from an earlier search in three ways: its genes as they are, justified
// to close the gaps of the change, and with its old starts held, which keeps its levels.
func (b *Breeder) Repair(seed sgs.Genes) {
	x := b.Trial
	b.DecodeSeed(x, seed)
	if b.HandBack(x); b.HasModes() {
		b.KeepBudgets(x)
	}
	b.Justify(x)
	b.HandBack(x)
	if b.MayDelay() && seed.NotBefore != nil && b.Affords(2) {
		b.Adopt(x, seed)
		b.Hold(x, seed.NotBefore)
	}
}
