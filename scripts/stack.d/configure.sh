# shellcheck shell=bash disable=SC2154
# Writes the certificates and configuration files of a new stack. Part of scripts/stack.

tls_port=$((kafka_port + 1))
mutual_tls_port=$((kafka_port + 2))
sasl_port=$((kafka_port + 3))
controller_port=$((kafka_port + 4))
second_port=$((kafka_port + 5))

configure() {
	openssl rand -hex 16 >"$dir/password"
	openssl rand -hex 11 >"$dir/cluster-id"
	write_certificates 2>"$dir/openssl.log" || die "openssl failed; see $dir/openssl.log"
	{ shared_broker_settings kafka && first_broker_settings; } >"$dir/kafka.conf"
	{ shared_broker_settings kafka2 && second_broker_settings; } >"$dir/kafka2.conf"
	redis_settings >"$dir/redis.conf"
	exports >"$dir/env"
}

write_certificates() {
	local new=(openssl req -newkey rsa:2048 -nodes)
	"${new[@]}" -x509 -days 365 -subj /CN=evenkeel-test-ca -keyout "$dir/ca.key" -out "$dir/ca.crt" || return
	for name in server client; do
		"${new[@]}" -subj "/CN=$name" -keyout "$dir/$name.key" |
			openssl x509 -req -days 365 -CA "$dir/ca.crt" -CAkey "$dir/ca.key" -CAcreateserial \
				-extfile <(echo subjectAltName=IP:127.0.0.1,DNS:localhost) -out "$dir/$name.crt" || return
	done
	cat "$dir/server.key" "$dir/server.crt" >"$dir/server.pem"
}

shared_broker_settings() {
	cat <<SETTINGS
log.dirs=$dir/$1
controller.quorum.voters=1@127.0.0.1:$controller_port
controller.listener.names=CONTROLLER
inter.broker.listener.name=PLAINTEXT
listener.security.protocol.map=CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,TLS:SSL,MUTUAL:SSL,SASL:SASL_SSL
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
transaction.state.log.num.partitions=1
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
group.initial.rebalance.delay.ms=0
group.min.session.timeout.ms=100
log.cleaner.dedupe.buffer.size=8388608
log.index.size.max.bytes=1048576
num.network.threads=2
num.io.threads=4
SETTINGS
}

first_broker_settings() {
	local module=org.apache.kafka.common.security
	local clients=PLAINTEXT://127.0.0.1:$kafka_port,TLS://127.0.0.1:$tls_port
	clients+=,MUTUAL://127.0.0.1:$mutual_tls_port,SASL://127.0.0.1:$sasl_port
	cat <<SETTINGS
node.id=1
process.roles=broker,controller
listeners=$clients,CONTROLLER://127.0.0.1:$controller_port
advertised.listeners=$clients
ssl.keystore.type=PEM
ssl.keystore.location=$dir/server.pem
ssl.truststore.type=PEM
ssl.truststore.location=$dir/ca.crt
listener.name.mutual.ssl.client.auth=required
sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512
listener.name.sasl.plain.sasl.jaas.config=$module.plain.PlainLoginModule required user_evenkeel="$(<"$dir/password")";
listener.name.sasl.scram-sha-256.sasl.jaas.config=$module.scram.ScramLoginModule required;
listener.name.sasl.scram-sha-512.sasl.jaas.config=$module.scram.ScramLoginModule required;
SETTINGS
}

second_broker_settings() {
	cat <<SETTINGS
node.id=2
process.roles=broker
listeners=PLAINTEXT://127.0.0.1:$second_port
SETTINGS
}

redis_settings() {
	cat <<SETTINGS
bind 127.0.0.1
port $redis_port
dir "$dir"
save ""
set-proc-title no
SETTINGS
}

format_storage() {
	local users=() login
	login="name=evenkeel,password=$(<"$dir/password")"
	[[ $1 == kafka ]] && users=(--add-scram "SCRAM-SHA-256=[$login]" --add-scram "SCRAM-SHA-512=[$login]")
	"${jvm[@]}" kafka.tools.StorageTool format --config "$dir/$1.conf" \
		--cluster-id "$(<"$dir/cluster-id")" ${users[@]+"${users[@]}"} >"$dir/format.log" 2>&1 ||
		die "formatting the storage of $1 failed; see $dir/format.log"
}

# Tests read only the EVENKEEL_TEST_ names, so they never touch a real deployment.
exports() {
	printf 'export EVENKEEL_%s=%q\n' \
		KAFKA_BROKERS "127.0.0.1:$kafka_port" \
		REDIS_URL "redis://127.0.0.1:$redis_port" \
		TEST_KAFKA_BROKERS "127.0.0.1:$kafka_port" \
		TEST_KAFKA_TLS_BROKERS "127.0.0.1:$tls_port" \
		TEST_KAFKA_MUTUAL_TLS_BROKERS "127.0.0.1:$mutual_tls_port" \
		TEST_KAFKA_SASL_BROKERS "127.0.0.1:$sasl_port" \
		TEST_KAFKA_JARS "$jars" \
		TEST_REDIS_URL "redis://127.0.0.1:$redis_port" \
		TEST_STACK_DIR "$dir" \
		TEST_STACK_SCRIPT "$here/stack"
}
