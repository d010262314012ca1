using Confluent.Kafka;

namespace StreamRetrieval.Kafka;

/// <summary>Passes on what librdkafka has to say, without its endless repeats while a broker is away, and without secrets.</summary>
internal sealed class ClientLog(KafkaSettings settings, Action<string> log)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, DateTime> lastSaid = [];

    public void Say(LogMessage message)
    {
        // A failed connection also comes as an error. One set of user settings serves producers and consumers, so some always do not apply.
        if (message.Level <= SyslogLevel.Warning && message.Facility is not ("FAIL" or "ERROR" or "CONFWARN"))
        {
            Say(message.Facility, message.Message);
        }
    }

    public void Say(Error error)
    {
        // That nothing listens is said once, by whoever waits for the cluster.
        if (error.Code != ErrorCode.Local_AllBrokersDown && !error.Reason.Contains("Connection refused", StringComparison.Ordinal))
        {
            Say(error.Code.ToString(), error.Reason);
        }
    }

    private void Say(string kind, string text)
    {
        lock (lastSaid)
        {
            if (DateTime.UtcNow - lastSaid.GetValueOrDefault(kind) > Quiet)
            {
                lastSaid[kind] = DateTime.UtcNow;
                log($"kafka: {settings.WithoutSecrets(text)}");
            }
        }
    }
}
