using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Kafka;

namespace StreamRetrieval.EndToEnd.Tests.Faults;

/// <summary>Three brokers, real <c>serve</c> processes, and a recorder that keeps every message before the brokers drop it.</summary>
internal sealed class Station : IDisposable
{
    public const int SessionSeconds = 3;

    private const string Group = "stream-retrieval";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Scratch scratch = new();
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<ConsumeResult<byte[], byte[]>> recorded = [];
    private readonly IProducer<byte[], byte[]> producer;
    private readonly IConsumer<byte[], byte[]> recorder, inspector;
    private readonly Task recording;

    public Station(int sceneTimeoutSeconds)
    {
        // A broker that is stopped may leave a connection hanging, which the clients would notice only after a minute.
        var client = new Dictionary<string, string> { ["bootstrap.servers"] = Cluster.Bootstrap, ["log_level"] = "0", ["reconnect.backoff.max.ms"] = "500", ["socket.timeout.ms"] = "4000", ["topic.metadata.refresh.interval.ms"] = "2000" };
        scratch.Write("config.json", $$"""
            { {{Weather.Rules}}, "scene_timeout_seconds": {{sceneTimeoutSeconds}},
              "kafka": { "session.timeout.ms": {{SessionSeconds}}000, "heartbeat.interval.ms": 300, "auto.commit.interval.ms": 200, "reconnect.backoff.max.ms": 500, "socket.timeout.ms": 4000 } }
            """);
        producer = new ProducerBuilder<byte[], byte[]>(new ProducerConfig(new Dictionary<string, string>(client)) { EnableIdempotence = true }).Build();
        (recorder, inspector) = (Consumer("recorder"), Consumer(Group));
        recorder.Assign(Partitions(Topics.All).Select(partition => new TopicPartitionOffset(partition, Offset.Beginning)));
        recording = Task.Factory.StartNew(Record, TaskCreationOptions.LongRunning);

        IConsumer<byte[], byte[]> Consumer(string group) => new ConsumerBuilder<byte[], byte[]>(
            new ConsumerConfig(new Dictionary<string, string>(client)) { GroupId = group, EnableAutoCommit = false, FetchWaitMaxMs = 50 }).Build();
    }

    public MockCluster Cluster { get; } = new(Topics.All.Select(topic => Topics.DefaultPrefix + topic));

    public List<Tool> Servers { get; } = [];

    /// <summary>All that the input topics got, with the end marks that the servers wrote.</summary>
    public List<Input> Inputs => [.. recorded.Where(IsInput).Select(result => new Input(result.Topic[Topics.DefaultPrefix.Length..], result.Partition, Encoding.UTF8.GetString(result.Message.Key), result.Message.Value))];

    /// <summary>The first message of each topic and id, with its key and headers.</summary>
    public Dictionary<string, string> Products => recorded.Where(result => !IsInput(result)).DistinctBy(Name).ToDictionary(Name, result => Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(
        [.. result.Message.Key ?? [], .. result.Message.Value, .. result.Message.Headers.SelectMany(header => header.GetValueBytes())])));

    public async Task StartServer()
    {
        Servers.Add(Tool.Start("serve", "--bootstrap", Cluster.Bootstrap, "--http", "127.0.0.1:0", "--config", scratch["config.json"], "--log-format", "json"));
        await Wait.Until(() => Servers[^1].Errors.Contains("serving at "), "a server");
    }

    public void Kill(Tool server)
    {
        server.Signal(9);
        Servers.Remove(server);
        server.Dispose();
    }

    public Task Send(Input input) => producer.ProduceAsync(new TopicPartition(Topics.DefaultPrefix + input.Topic, input.Partition), new() { Key = Encoding.UTF8.GetBytes(input.Key), Value = input.Body });

    /// <summary>Does what a consumer does that commits what it has read, and not what it has finished.</summary>
    public Task CommitEarly() => Wait.Until(() => Succeeds(() => inspector.Commit(Ends(Topics.Inputs))), "the group to let go");

    /// <summary>Waits until the group has committed all input, which shows that no scene holds an offset back, and then ends the servers.</summary>
    public async Task Finish()
    {
        await Wait.Until(() => Succeeds(() => Assert.Equal(Ends(Topics.Inputs).Select(end => end.Offset.Value), inspector.Committed(Partitions(Topics.Inputs), Patience).Select(start => Math.Max(start.Offset, 0)))), "all input to be committed");
        await Task.WhenAll(Servers.Select(server => server.Terminate()));
        await Wait.Until(() => Succeeds(() => Assert.Equal(Ends(Topics.All).Sum(end => end.Offset), recorded.Count)), "the recorder");
    }

    public void Dispose()
    {
        Servers.ForEach(server => server.Dispose());
        stop.Cancel();
        recording.Wait();
        Array.ForEach<IDisposable>([producer, recorder, inspector, Cluster, stop, scratch], part => part.Dispose());
    }

    private static bool Succeeds(Action action) => Xunit.Record.Exception(action) is null;

    private static bool IsInput(ConsumeResult<byte[], byte[]> result) => Topics.Inputs.Any(topic => result.Topic == Topics.DefaultPrefix + topic);

    private static string Name(ConsumeResult<byte[], byte[]> result) => $"{result.Topic} {result.Header("id")}";

    private static IEnumerable<TopicPartition> Partitions(IEnumerable<string> topics) =>
        topics.SelectMany(topic => Enumerable.Range(0, MockCluster.Partitions).Select(number => new TopicPartition(Topics.DefaultPrefix + topic, number)));

    private List<TopicPartitionOffset> Ends(IEnumerable<string> topics) => [.. Partitions(topics).Select(partition => new TopicPartitionOffset(partition, recorder.QueryWatermarkOffsets(partition, Patience).High))];

    private void Record()
    {
        while (!stop.IsCancellationRequested)
        {
            if (recorder.Consume(100) is { } result)
            {
                recorded.Enqueue(result);
            }
        }
    }
}
