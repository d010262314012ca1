using Confluent.Kafka;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Kafka.Tests;

public sealed class DeliveryTests : IDisposable
{
    /// <summary>One scene of four narrow blocks, so that the embedded broker keeps all of it and its repeats.</summary>
    internal static readonly List<ScanBlock> Scene = [.. new SimulatedPass(SensorCatalog.Get("viirs-npp"), 1, 0.5).Strips().Select(strip => Strip.Split(strip.Block, mostColumns: 128).First())];

    private readonly Cluster cluster = new();

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task A_restart_in_mid_scene_replays_the_scene_and_loses_or_changes_nothing()
    {
        await cluster.Serve(2, () => cluster.Send(Scene[..2]));
        Assert.Equal(0, cluster.Committed(Topics.Scanlines));
        await cluster.Serve(4, () => cluster.Send(Scene[2..]));
        Assert.Equal(4, cluster.Committed(Topics.Scanlines));

        using var undisturbed = new Cluster();
        await undisturbed.Serve(4, () => undisturbed.Send(Scene));
        var products = cluster.Read(Topics.Imager);
        Assert.Equal(6, products.Count);
        Assert.Equal(undisturbed.Read(Topics.Imager).Select(message => message.Value), products.DistinctBy(message => Cluster.Header(message, "id")).Select(message => message.Value));

        using var reader = new ProductReader(cluster.Settings, new Strict());
        await reader.OpenAsync(CancellationToken.None);
        Assert.Equal(Scene.Select(block => block.Id), reader.Read(follow: false, CancellationToken.None).Where(product => product.Topic == Topics.Imager).Select(product => product.Id));
    }

    [Fact]
    public async Task Garbage_is_rejected_whole_with_its_origin_and_the_stream_moves_on()
    {
        byte[] garbage = [1, 2, 3];
        await cluster.Serve(6, async () =>
        {
            await await cluster.Publisher.SendAsync(Topics.Scanlines, Publisher.Message(Scene[0].Key, "bad", garbage), CancellationToken.None);
            await await cluster.Publisher.SendAsync(Topics.Scanlines, new Message<byte[], byte[]>(), CancellationToken.None);
            await cluster.Send(Scene);
        });
        var rejected = Assert.Single(cluster.Read(Topics.Rejected), message => message.Key is not null);
        Assert.Equal(garbage, rejected.Value);
        Assert.Equal(cluster.Settings.Topic(Topics.Scanlines), Cluster.Header(rejected, "origin_topic"));
        Assert.Contains("Arrow", Cluster.Header(rejected, "reason"));
        Assert.Equal((4, 6), (cluster.Read(Topics.Imager).Count, cluster.Committed(Topics.Scanlines)));
    }

    [Fact]
    public async Task A_scene_whose_producer_died_is_ended_through_the_input_and_frees_its_offset()
    {
        cluster.Settings = cluster.Settings with { SceneTimeout = TimeSpan.FromSeconds(1) };
        await cluster.Serve(2, () => cluster.Send(Scene[..1]));
        Assert.Equal($"{Scene[0].Scene}/end", Cluster.Header(cluster.Read(Topics.Scanlines)[1], "id"));
        Assert.Equal(2, cluster.Committed(Topics.Scanlines));
        var summary = ArrowMessage.Read(Assert.Single(cluster.Read(Topics.Scenes)).Value);
        Assert.True(((Quality)((Apache.Arrow.UInt32Array)summary.Column("quality")).Values[0]).HasFlag(Quality.Incomplete));
    }

    [Fact]
    public async Task A_rejected_message_is_replayed_once_for_each_rejection()
    {
        await cluster.Serve(1, async () => await await cluster.Publisher.SendAsync(Topics.Spectra, Publisher.Message("site", "bad", new byte[] { 1, 2, 3 }), CancellationToken.None));
        Assert.Equal(1, await Rejections.ReplayAsync(cluster.Settings, new Strict(), CancellationToken.None));
        Assert.Equal(0, await Rejections.ReplayAsync(cluster.Settings, new Strict(), CancellationToken.None));
        Assert.Equal([[1, 2, 3], [1, 2, 3]], cluster.Read(Topics.Spectra).Select(message => message.Value));
    }

    [Fact]
    public async Task The_tail_of_a_scene_that_has_ended_adds_no_summary_before_or_after_a_restart()
    {
        await cluster.Serve(5, () => cluster.Send([.. Scene, Scene[^1]]));
        await cluster.Serve(1, () => cluster.Send(Scene[^1..]));
        Assert.Single(cluster.Read(Topics.Scenes));
    }

    [Fact]
    public void Ids_are_forgotten_only_after_the_capacity_has_passed()
    {
        var ids = new RecentIds(capacity: 2);
        Assert.Equal([true, true, true, false, true, true, true], "a b c a d e a".Split().Select(ids.Add));
    }

    private sealed class Strict : IInputReport
    {
        public void Failed(string path, string cause) => Assert.Fail($"{path}: {cause}");

        public void Note(string text) => Assert.DoesNotContain("deleted", text);
    }
}
