import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Defines and changes one project, and defines and closes another. */
public class SendEvents {
    static final String TOPIC = setting("EVENKEEL_KAFKA_EVENTS_TOPIC", "project-events");

    public static void main(String[] args) throws Exception {
        // The client's defaults, acks=all and idempotence, keep a project's events in order through retries.
        Map<String, Object> settings = Map.of("bootstrap.servers", setting("EVENKEEL_KAFKA_BROKERS", "localhost:9092"));
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            send(producer, "depot", "project.defined", """
                {"calendar": {"start": "2027-03-01"},
                 "resources": {"fitters": {"capacity": 3}},
                 "tasks": {"frame": {"duration": 3, "demand": {"fitters": 3}},
                           "doors": {"duration": 2, "demand": {"fitters": 2}, "after": ["frame"]},
                           "roof":  {"duration": 4, "demand": {"fitters": 2}, "after": ["frame"], "due": "2027-03-12"}}}""");
            send(producer, "depot", "project.changed", """
                {"tasks": {"frame": {"actual_start": "2027-03-01", "actual_finish": "2027-03-05"}}}""");
            send(producer, "kiosk", "project.defined", """
                {"tasks": {"paint": {"duration": 1}}}""");
            send(producer, "kiosk", "project.closed", null);
        }
    }

    /** Sends a CloudEvent in binary mode: the attributes are headers, and the key is the project id. */
    static void send(Producer<String, String> producer, String project, String type, String data) throws Exception {
        // Store the id with the change, as in an outbox table, so that sending it again does no harm.
        var id = UUID.randomUUID().toString();
        var record = new ProducerRecord<>(TOPIC, project, data);
        Map.of("ce_specversion", "1.0", "ce_source", "erp", "ce_id", id, "ce_type", type, "content-type", "application/json")
            .forEach((name, value) -> record.headers().add(name, value.getBytes(UTF_8)));
        System.out.println("sent " + type + " for " + project + " to " + producer.send(record).get());
    }

    static String setting(String name, String fallback) {
        return System.getenv().getOrDefault(name, fallback);
    }
}
