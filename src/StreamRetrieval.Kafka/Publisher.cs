using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;
using Polly;
using Polly.Retry;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using Headers = StreamRetrieval.Formats.Messages.Headers;

namespace StreamRetrieval.Kafka;

/// <summary>Publishes messages in order, each exactly as often as it is asked to, however the brokers come and go.</summary>
internal sealed class Publisher : IDisposable
{
    /// <summary>librdkafka retries what it has accepted. What is left to us is a queue that is too full to accept more.</summary>
    private static readonly ResiliencePipeline WhileQueueIsFull = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
    {
        ShouldHandle = new PredicateBuilder().Handle<KafkaException>(error => error.Error.Code == ErrorCode.Local_QueueFull),
        MaxRetryAttempts = int.MaxValue,
        BackoffType = DelayBackoffType.Exponential,
        Delay = TimeSpan.FromMilliseconds(5),
        MaxDelay = TimeSpan.FromMilliseconds(500),
    }).Build();

    private readonly KafkaSettings settings;
    private readonly IProducer<byte[]?, byte[]?> producer;

    /// <param name="giveUpAfter">How long a message may wait for a broker; null for ever.</param>
    /// <param name="stopsAtFailure">Whether a message that is refused for good also fails those that follow it, but for any that are already on their way.</param>
    public Publisher(KafkaSettings settings, TimeSpan? giveUpAfter, ClientLog log, bool stopsAtFailure = false)
    {
        // The partitioner is Java's, so that a station's own producer puts a key where we do. Rejected messages carry their whole input.
        var defaults = new ProducerConfig
        {
            LingerMs = 1,
            QueueBufferingMaxKbytes = 32 * 1024,
            MessageMaxBytes = 16_000_000,
            Partitioner = Partitioner.Murmur2Random,
            MessageTimeoutMs = (int)(giveUpAfter?.TotalMilliseconds ?? 0),
        };
        this.settings = settings;
        producer = new ProducerBuilder<byte[]?, byte[]?>(settings.Configure(defaults, new ProducerConfig { EnableIdempotence = true, EnableGaplessGuarantee = stopsAtFailure, DeliveryReportFields = "none" }))
            .SetLogHandler((_, message) => log.Say(message)).SetErrorHandler((_, error) => log.Say(error)).Build();
    }

    public IAdminClient Admin() => new DependentAdminClientBuilder(producer.Handle).Build();

    public ValueTask<Task> SendAsync(Observation observation, CancellationToken abort, TopicPartition? to = null)
    {
        var (topic, body) = InputMessage.Encode(observation);
        return SendAsync(to ?? new TopicPartition(settings.Topic(topic), Partition.Any), Message(observation.Key, observation.Id, body), abort);
    }

    public ValueTask<Task> SendAsync(string topic, Message<byte[]?, byte[]?> message, CancellationToken abort)
        => SendAsync(new TopicPartition(settings.Topic(topic), Partition.Any), message, abort);

    public static Message<byte[]?, byte[]?> Message(string key, string id, ReadOnlyMemory<byte> body) => new()
    {
        Key = Encoding.UTF8.GetBytes(key),
        Value = MemoryMarshal.TryGetArray(body, out var held) && held.Count == held.Array!.Length ? held.Array : body.ToArray(),
        Headers = new() { { Headers.Id, Encoding.UTF8.GetBytes(id) }, { Headers.SchemaVersion, Encoding.UTF8.GetBytes(ArrowMessage.Version) } },
    };

    public void Dispose() => producer.Dispose();

    // Returns once the message is queued. The task that it gives ends when the broker has acknowledged it.
    private async ValueTask<Task> SendAsync(TopicPartition to, Message<byte[]?, byte[]?> message, CancellationToken abort)
    {
        var acknowledged = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await WhileQueueIsFull.ExecuteAsync(
            _ =>
            {
                producer.Produce(to, message, Report);
                return ValueTask.CompletedTask;
            },
            abort);
        return acknowledged.Task;

        void Report(DeliveryReport<byte[]?, byte[]?> report) => _ = report.Error.IsError
            ? acknowledged.TrySetException(new KafkaException(new Error(report.Error.Code, $"{to.Topic} at {settings.Bootstrap} did not take a message: {report.Error.Reason}")))
            : acknowledged.TrySetResult();
    }
}
