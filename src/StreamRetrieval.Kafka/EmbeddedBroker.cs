using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;

namespace StreamRetrieval.Kafka;

/// <summary>librdkafka's own small cluster, which speaks the real protocol on loopback for as long as this lives.</summary>
/// <remarks>It keeps only the last 5 MB of a partition, so it must be fed no faster than it is read.</remarks>
internal sealed class EmbeddedBroker : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly IProducer<Null, Null> host = new ProducerBuilder<Null, Null>(new Dictionary<string, string>
    {
        ["test.mock.num.brokers"] = "1",
        ["log_level"] = "0",
    }).Build();

    public EmbeddedBroker()
    {
        // It does not answer CreateTopics, but makes any topic that is asked for by name.
        using var admin = new DependentAdminClientBuilder(host.Handle).Build();
        var broker = Topics.All.Select(topic => admin.GetMetadata(Topics.DefaultPrefix + topic, Timeout)).ToList()[0].Brokers[0];
        Bootstrap = $"{broker.Host}:{broker.Port}";
    }

    public string Bootstrap { get; }

    public void Dispose() => host.Dispose();
}
