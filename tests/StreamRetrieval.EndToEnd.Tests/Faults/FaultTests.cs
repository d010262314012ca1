using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;
using Xunit.Abstractions;

namespace StreamRetrieval.EndToEnd.Tests.Faults;

/// <summary>The delivery promise under faults. <c>STREAMRETRIEVAL_FAULT_SEEDS=20</c> makes it the long run.</summary>
public class FaultTests(ITestOutputHelper output)
{
    private static readonly int Stop = OperatingSystem.IsLinux() ? 19 : 17, Continue = OperatingSystem.IsLinux() ? 18 : 19;

    private enum Fault
    {
        KillOne,
        KillAll,
        Add,
        Remove,
        Freeze,
        StopBroker,
        StopCluster,
        MoveLeaders,
        FailProduces,
        FailCommits,
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("STREAMRETRIEVAL_FAULT_SEEDS"), out var seeds) ? seeds : 1)];

    [UnixTheory]
    [MemberData(nameof(Seeds))]
    public async Task Ten_faults_lose_add_and_change_nothing(int seed)
    {
        var (random, faults) = (new Random(seed), Enum.GetValues<Fault>());
        var inputs = Weather.Of(random);
        random.Shuffle(faults);
        using var station = new Station(sceneTimeoutSeconds: 8);
        await station.StartServer();
        foreach (var (fault, part) in faults.Zip(inputs.Chunk(inputs.Count / faults.Length + 1)))
        {
            // Each strikes while input flows, once the servers have got back to work.
            var (before, delay) = (station.Products.Count, random.Next(600));
            var feeding = Feed(station, part);
            await Wait.Until(() => station.Products.Count > before, $"products before {fault}");
            await Task.Delay(delay);
            await Inject(fault, station, random);
            await feeding;
        }

        await station.Finish();
        Assert.Empty(await Differences(station));
        Assert.All(Topics.Products.Append(Topics.Rejected), topic => Assert.Contains(station.Products.Keys, name => name.StartsWith(Topics.DefaultPrefix + topic, StringComparison.Ordinal)));
        output.WriteLine($"seed {seed}: {string.Join(", ", station.Products.Keys.CountBy(name => name.Split(' ')[0]))} after {string.Join(", ", faults)}");
    }

    [UnixFact]
    public async Task With_offsets_committed_early_the_harness_reports_loss()
    {
        var inputs = Weather.Of(new(0));
        using var station = new Station(sceneTimeoutSeconds: 2);
        await Task.WhenAll(inputs[..40].Select(station.Send));
        await station.CommitEarly();
        await Task.WhenAll(inputs[40..120].Select(station.Send));
        await station.StartServer();
        await station.Finish();
        Assert.Contains(await Differences(station), difference => difference.StartsWith("lost cloud.imager", StringComparison.Ordinal));
    }

    // The undisturbed run gets the very same log. Only a scene that was skipped by an early commit has no end mark in it.
    private static async Task<List<string>> Differences(Station disturbed)
    {
        using var calm = new Station(sceneTimeoutSeconds: 8);
        await Task.WhenAll(disturbed.Inputs.Select(calm.Send));
        await calm.StartServer();
        await calm.Finish();
        var (expected, actual) = (calm.Products, disturbed.Products);
        return [.. expected.Keys.Union(actual.Keys).Where(name => expected.GetValueOrDefault(name) != actual.GetValueOrDefault(name))
            .Select(name => $"{(!actual.ContainsKey(name) ? "lost" : expected.ContainsKey(name) ? "changed" : "added")} {name}")];
    }

    private static async Task Feed(Station station, Input[] inputs)
    {
        foreach (var input in inputs)
        {
            await Task.WhenAll(station.Send(input), Task.Delay(40));
        }
    }

    private static async Task Inject(Fault fault, Station station, Random random)
    {
        var (cluster, victim, broker) = (station.Cluster, station.Servers[random.Next(station.Servers.Count)], random.Next(1, MockCluster.Brokers + 1));
        switch (fault)
        {
            case Fault.KillOne or Fault.KillAll:
                (fault == Fault.KillAll ? station.Servers.ToList() : [victim]).ForEach(station.Kill);
                await station.StartServer();
                break;
            case Fault.Add:
                await station.StartServer();
                break;
            case Fault.Remove:
                await station.StartServer();
                await victim.Terminate();
                station.Servers.Remove(victim);
                victim.Dispose();
                break;
            case Fault.Freeze:
                // Another takes over meanwhile, and the sleeper wakes with work in hand that is no longer its own.
                victim.Signal(Stop);
                await Task.WhenAll(station.Servers.Count == 1 ? station.StartServer() : Task.CompletedTask, Task.Delay(2500 * Station.SessionSeconds));
                victim.Signal(Continue);
                break;
            case Fault.StopBroker or Fault.StopCluster:
                cluster.Stop(fault == Fault.StopBroker ? broker : MockCluster.AllBrokers);
                await Task.Delay(random.Next(1000, 1500 * Station.SessionSeconds));
                cluster.Start(MockCluster.AllBrokers);
                break;
            case Fault.MoveLeaders:
                Topics.All.ToList().ForEach(topic => Enumerable.Range(0, MockCluster.Partitions).ToList().ForEach(partition => cluster.MoveLeader(Topics.DefaultPrefix + topic, partition, random.Next(1, MockCluster.Brokers + 1))));
                break;
            case Fault.FailProduces:
                cluster.Fail(MockCluster.Produce, Some(ErrorCode.NotEnoughReplicas, ErrorCode.NotLeaderForPartition, ErrorCode.RequestTimedOut, ErrorCode.Local_Transport));
                break;
            case Fault.FailCommits:
                cluster.Fail(MockCluster.OffsetCommit, Some(ErrorCode.GroupCoordinatorNotAvailable, ErrorCode.RequestTimedOut, ErrorCode.RebalanceInProgress, ErrorCode.IllegalGeneration));
                break;
        }

        int[] Some(params ErrorCode[] errors) => Array.ConvertAll(random.GetItems(errors, 6), error => (int)error);
    }
}
