using System.Diagnostics;
using System.Runtime.InteropServices;

namespace StreamRetrieval.Testing;

/// <summary>librdkafka's embedded cluster on loopback, with the controls that make it fail. Every topic has four partitions.</summary>
internal sealed class MockCluster : IDisposable
{
    public const int Brokers = 3, Partitions = 4, AllBrokers = -1;
    public const short Produce = 0, OffsetCommit = 8;

    private const string Library = "librdkafka";

    private readonly nint host, cluster;

    // The package has a build for each kind of Linux. This takes the one that the client has chosen.
    static MockCluster() => NativeLibrary.SetDllImportResolver(typeof(MockCluster).Assembly, (name, _, _) => name == Library && Confluent.Kafka.Library.Version > 0 && OperatingSystem.IsLinux()
        ? NativeLibrary.Load(Process.GetCurrentProcess().Modules.Cast<ProcessModule>().First(module => module.FileName.Contains(Library)).FileName) : 0);

    public MockCluster(IEnumerable<string> topics)
    {
        var settings = rd_kafka_conf_new();
        Check(rd_kafka_conf_set(settings, Text("log_level"), Text("0"), 0, 0));
        cluster = rd_kafka_mock_cluster_new(host = rd_kafka_new(0, settings, new byte[512], 512), Brokers);
        rd_kafka_mock_group_initial_rebalance_delay_ms(cluster, 100);
        topics.ToList().ForEach(topic => Check(rd_kafka_mock_topic_create(cluster, Text(topic), Partitions, Brokers)));
        Bootstrap = Marshal.PtrToStringUTF8(rd_kafka_mock_cluster_bootstraps(cluster));
    }

    public string Bootstrap { get; }

    /// <param name="broker">From 1.</param>
    public void Stop(int broker) => Check(rd_kafka_mock_broker_set_down(cluster, broker));

    public void Start(int broker) => Check(rd_kafka_mock_broker_set_up(cluster, broker));

    public void MoveLeader(string topic, int partition, int broker) => Check(rd_kafka_mock_partition_set_leader(cluster, Text(topic), partition, broker));

    /// <summary>Answers the next requests of a kind with these error codes.</summary>
    public void Fail(short request, params int[] errors) => rd_kafka_mock_push_request_errors_array(cluster, request, errors.Length, errors);

    public void Dispose()
    {
        rd_kafka_mock_cluster_destroy(cluster);
        rd_kafka_destroy(host);
    }

    private static byte[] Text(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    private static void Check(int error) => Assert.Equal(0, error);

    [DllImport(Library)]
    private static extern nint rd_kafka_conf_new();

    [DllImport(Library)]
    private static extern int rd_kafka_conf_set(nint settings, byte[] name, byte[] value, nint error, nint size);

    [DllImport(Library)]
    private static extern nint rd_kafka_new(int kind, nint settings, byte[] error, nint size);

    [DllImport(Library)]
    private static extern void rd_kafka_destroy(nint client);

    [DllImport(Library)]
    private static extern nint rd_kafka_mock_cluster_new(nint client, int brokers);

    [DllImport(Library)]
    private static extern void rd_kafka_mock_cluster_destroy(nint cluster);

    [DllImport(Library)]
    private static extern nint rd_kafka_mock_cluster_bootstraps(nint cluster);

    [DllImport(Library)]
    private static extern void rd_kafka_mock_group_initial_rebalance_delay_ms(nint cluster, int milliseconds);

    [DllImport(Library)]
    private static extern int rd_kafka_mock_topic_create(nint cluster, byte[] topic, int partitions, int replicas);

    [DllImport(Library)]
    private static extern int rd_kafka_mock_broker_set_down(nint cluster, int broker);

    [DllImport(Library)]
    private static extern int rd_kafka_mock_broker_set_up(nint cluster, int broker);

    [DllImport(Library)]
    private static extern int rd_kafka_mock_partition_set_leader(nint cluster, byte[] topic, int partition, int broker);

    [DllImport(Library)]
    private static extern void rd_kafka_mock_push_request_errors_array(nint cluster, short request, nint count, int[] errors);
}
