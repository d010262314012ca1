using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Kafka.Tests;

/// <summary>Topics and a group for one test: on the embedded broker, or on the cluster that <c>KAFKA_BOOTSTRAP</c> names.</summary>
internal sealed class Cluster : IDisposable
{
    private readonly string name = $"test-{Guid.NewGuid():N}";

    /// <param name="mustFail">Whether the test breaks the cluster, and so needs the embedded one.</param>
    public Cluster(bool mustFail = false)
    {
        Mock = mustFail || Environment.GetEnvironmentVariable("KAFKA_BOOTSTRAP") is null ? new(Topics.All.Select(topic => $"{name}.{topic}")) : null;
        Settings = new(Mock?.Bootstrap ?? Environment.GetEnvironmentVariable("KAFKA_BOOTSTRAP"))
        {
            TopicPrefix = name + ".",
            Partitions = 4,
            Client = new Dictionary<string, string> { ["group.id"] = name, ["session.timeout.ms"] = "6000", ["heartbeat.interval.ms"] = "500" },
        };
        Publisher = new(Settings, TimeSpan.FromMinutes(1), new(Settings, Log.Enqueue));
    }

    public MockCluster Mock { get; }

    public PipelineMetrics Metrics { get; private set; }

    public KafkaSettings Settings { get; set; }

    public Publisher Publisher { get; }

    public ConcurrentQueue<string> Log { get; } = [];

    public static string Header(Message<byte[], byte[]> message, string name) => Encoding.UTF8.GetString(message.Headers.GetLastBytes(name));

    /// <summary>Starts a server, does something, waits until it has processed so many messages, and stops it.</summary>
    public async Task Serve(int messages, Func<Task> meanwhile)
    {
        using var stop = new CancellationTokenSource();
        var metrics = Metrics = new PipelineMetrics();
        var server = new StreamServer(Settings, new CloudPipeline(new([], 2), metrics, Log.Enqueue), metrics, Log.Enqueue);
        var running = Task.Run(() => server.RunAsync(stop.Token));
        await Wait.Until(() => server.IsReady || running.IsCompleted, "the server to join");
        await meanwhile();
        await Wait.Until(() => metrics.Messages.Value >= messages || running.IsCompleted, $"{messages} messages");
        await stop.CancelAsync();
        await running;
        Assert.Equal(messages, metrics.Messages.Value);
    }

    public void Set(string setting, string value) => Settings = Settings with { Client = new Dictionary<string, string>(Settings.Client) { [setting] = value } };

    public async Task Send(IEnumerable<Observation> observations)
    {
        foreach (var observation in observations)
        {
            await await Publisher.SendAsync(observation, CancellationToken.None);
        }
    }

    /// <summary>Every message of a topic, repeats included.</summary>
    public List<Message<byte[], byte[]>> Read(string topic)
    {
        using var consumer = Consumer();
        var messages = new List<Message<byte[], byte[]>>();
        consumer.Assign(Partitions(topic).Select(partition => new TopicPartitionOffset(partition, Offset.Beginning)));
        for (var ended = 0; ended < Settings.Partitions;)
        {
            var result = consumer.Consume(TimeSpan.FromMinutes(1));
            ended += result.IsPartitionEOF ? 1 : 0;
            messages.AddRange(result.IsPartitionEOF ? [] : [result.Message]);
        }

        return messages;
    }

    public long Committed(string topic)
    {
        using var consumer = Consumer();
        return consumer.Committed(Partitions(topic), TimeSpan.FromMinutes(1)).Sum(partition => Math.Max(partition.Offset, 0));
    }

    public void Dispose()
    {
        Publisher.Dispose();
        Mock?.Dispose();
    }

    private IEnumerable<TopicPartition> Partitions(string topic) => Enumerable.Range(0, Settings.Partitions).Select(number => new TopicPartition(Settings.Topic(topic), number));

    private IConsumer<byte[], byte[]> Consumer() => new ConsumerBuilder<byte[], byte[]>(
        new ConsumerConfig { BootstrapServers = Settings.Bootstrap, GroupId = name, EnableAutoCommit = false, EnablePartitionEof = true, FetchWaitMaxMs = 10 }).Build();
}
