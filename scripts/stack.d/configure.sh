# shellcheck shell=bash disable=SC2154
# Writes the certificates and configuration files of a new stack. Part of scripts/stack.

tls_port=$((kafka_port + 1))
mutual_tls_port=$((kafka_port + 2))
sasl_port=$((kafka_port + 3))
# By node id.
names=([1]=kafka kafka2 kafka3)
client_ports=([1]=$kafka_port $((kafka_port + 5)) $((kafka_port + 6)))
controller_ports=([1]=$((kafka_port + 4)) $((kafka_port + 7)) $((kafka_port + 8)))

configure() {
	local voters="" bootstrap="" id
	for id in $(seq "$brokers"); do
		voters+=${voters:+,}$id@127.0.0.1:${controller_ports[id]}
		bootstrap+=${bootstrap:+,}127.0.0.1:${client_ports[id]}
		echo "${names[id]}" >>"$dir/voters"
	done
	openssl rand -hex 16 >"$dir/password"
	openssl rand -hex 11 >"$dir/cluster-id"
	{ write_certificates && write_issuer_key; } 2>"$dir/openssl.log" || die "openssl failed; see $dir/openssl.log"
	for id in 1 2 3; do broker_settings "$id" "$voters" >"$dir/${names[id]}.conf"; done
	security_settings >>"$dir/kafka.conf"
	redis_settings >"$dir/redis.conf"
	exports "$bootstrap" >"$dir/env"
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

# The broker trusts OAuth tokens that are signed with issuer.key.
write_issuer_key() {
	local modulus
	openssl genrsa -out "$dir/issuer.key" 2048 || return
	modulus=$(openssl rsa -in "$dir/issuer.key" -noout -modulus | sed 's/.*=//; s/../\\x&/g')
	modulus=$(printf %b "$modulus" | openssl base64 -A | tr +/ -_ | tr -d =)
	echo '{"keys":[{"kty":"RSA","kid":"stack","alg":"RS256","e":"AQAB","n":"'"$modulus"'"}]}' >"$dir/issuer.jwks"
}

broker_settings() {
	local id=$1 roles=broker controller="" clients=PLAINTEXT://127.0.0.1:${client_ports[$1]}
	if ((id == 1)); then
		clients+=,TLS://127.0.0.1:$tls_port,MUTUAL://127.0.0.1:$mutual_tls_port,SASL://127.0.0.1:$sasl_port
	fi
	if ((id <= brokers)); then
		roles+=,controller
		controller=,CONTROLLER://127.0.0.1:${controller_ports[id]}
	fi
	cat <<SETTINGS
node.id=$id
process.roles=$roles
listeners=$clients$controller
advertised.listeners=$clients
log.dirs=$dir/${names[id]}
controller.quorum.voters=$2
controller.listener.names=CONTROLLER
inter.broker.listener.name=PLAINTEXT
listener.security.protocol.map=CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,TLS:SSL,MUTUAL:SSL,SASL:SASL_SSL
offsets.topic.num.partitions=1
offsets.topic.replication.factor=$brokers
transaction.state.log.num.partitions=1
transaction.state.log.replication.factor=$brokers
transaction.state.log.min.isr=1
group.initial.rebalance.delay.ms=0
group.min.session.timeout.ms=100
log.cleaner.dedupe.buffer.size=8388608
log.index.size.max.bytes=1048576
num.network.threads=2
num.io.threads=4
SETTINGS
}

security_settings() {
	local module=org.apache.kafka.common.security
	cat <<SETTINGS
ssl.keystore.type=PEM
ssl.keystore.location=$dir/server.pem
ssl.truststore.type=PEM
ssl.truststore.location=$dir/ca.crt
listener.name.mutual.ssl.client.auth=required
sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512,OAUTHBEARER
listener.name.sasl.plain.sasl.jaas.config=$module.plain.PlainLoginModule required user_evenkeel="$(<"$dir/password")";
listener.name.sasl.scram-sha-256.sasl.jaas.config=$module.scram.ScramLoginModule required;
listener.name.sasl.scram-sha-512.sasl.jaas.config=$module.scram.ScramLoginModule required;
listener.name.sasl.oauthbearer.sasl.jaas.config=$module.oauthbearer.OAuthBearerLoginModule required;
listener.name.sasl.oauthbearer.sasl.server.callback.handler.class=$module.oauthbearer.OAuthBearerValidatorCallbackHandler
listener.name.sasl.oauthbearer.connections.max.reauth.ms=3600000
sasl.oauthbearer.jwks.endpoint.url=file:$dir/issuer.jwks
sasl.oauthbearer.expected.audience=kafka
sasl.oauthbearer.expected.issuer=stack
sasl.oauthbearer.clock.skew.seconds=0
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
	grep -qx "$1" "$dir/voters" && users=(--add-scram "SCRAM-SHA-256=[$login]" --add-scram "SCRAM-SHA-512=[$login]")
	"${jvm[@]}" kafka.tools.StorageTool format --config "$dir/$1.conf" \
		--cluster-id "$(<"$dir/cluster-id")" ${users[@]+"${users[@]}"} >"$dir/$1.format.log" 2>&1 ||
		die "formatting the storage of $1 failed; see $dir/$1.format.log"
}

# Tests read only the EVENKEEL_TEST_ names, so they never touch a real deployment.
exports() {
	printf 'export EVENKEEL_%s=%q\n' \
		KAFKA_BROKERS "$1" \
		REDIS_URL "redis://127.0.0.1:$redis_port" \
		TEST_KAFKA_BROKERS "$1" \
		TEST_KAFKA_TLS_BROKERS "127.0.0.1:$tls_port" \
		TEST_KAFKA_MUTUAL_TLS_BROKERS "127.0.0.1:$mutual_tls_port" \
		TEST_KAFKA_SASL_BROKERS "127.0.0.1:$sasl_port" \
		TEST_KAFKA_JARS "$jars" \
		TEST_REDIS_URL "redis://127.0.0.1:$redis_port" \
		TEST_STACK_DIR "$dir" \
		TEST_STACK_SCRIPT "$here/stack"
}
