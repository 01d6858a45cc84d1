import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** For each codec: a plain record, then an aborted, a committed and another aborted transaction. */
public class Producer {
    public static void main(String[] args) throws Exception {
        String brokers = args[0];
        String topic = args[1];
        for (String codec : List.of("none", "gzip", "snappy", "lz4", "zstd")) {
            Map<String, Object> settings = new HashMap<>(Map.of("bootstrap.servers", brokers, "compression.type", codec));
            try (var producer = open(settings)) {
                send(producer, topic, codec, "plain");
            }
            settings.put("transactional.id", topic + "-" + codec);
            try (var producer = open(settings)) {
                producer.initTransactions();
                for (String fate : List.of("aborted", "committed", "aborted")) {
                    producer.beginTransaction();
                    send(producer, topic, codec, fate);
                    if (fate.equals("committed")) {
                        producer.commitTransaction();
                    } else {
                        producer.abortTransaction();
                    }
                }
            }
        }
    }

    private static KafkaProducer<String, String> open(Map<String, Object> settings) {
        return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
    }

    /** Waits for the broker, so that an aborted record is really in the log. */
    private static void send(KafkaProducer<String, String> producer, String topic, String key, String word) throws Exception {
        producer.send(new ProducerRecord<>(topic, key, word.repeat(10_000))).get();
    }
}
