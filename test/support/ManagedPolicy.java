import java.util.Map;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** Holds topics whose names start with "managed-" to the limits of Confluent Cloud. */
public class ManagedPolicy implements CreateTopicPolicy {
  private static final long MIB = 1024 * 1024;

  public void validate(RequestMetadata request) {
    if (!request.topic().startsWith("managed-")) return;
    Map<String, String> configs = request.configs();
    if (Long.parseLong(configs.getOrDefault("max.message.bytes", "0")) > 8 * MIB) {
      throw new PolicyViolationException("max.message.bytes is over 8 MiB");
    }
    if (Long.parseLong(configs.getOrDefault("segment.bytes", "" + 100 * MIB)) < 50 * MIB) {
      throw new PolicyViolationException("segment.bytes is under 50 MiB");
    }
  }

  public void configure(Map<String, ?> configs) {}

  public void close() {}
}
