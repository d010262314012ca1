using System.Threading.Channels;
using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Pipeline;
using static StreamRetrieval.Kafka.Tests.DeliveryTests;

namespace StreamRetrieval.Kafka.Tests;

/// <summary>What users of Confluent.Kafka are often caught by.</summary>
public sealed class ClientTrapTests : IDisposable
{
    private readonly Cluster cluster = new(mustFail: true);
    private int assignments;

    public ClientTrapTests() => cluster.Set("session.timeout.ms", "3000");

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task Work_that_ends_after_its_partition_was_revoked_moves_no_offset()
    {
        var pipeline = Channel.CreateUnbounded<KafkaWork>();
        await cluster.Send(Scene[..1]);
        using var input = Consumer();
        await Pump(input, pipeline, () => pipeline.Reader.Count == 1);
        var late = await pipeline.Reader.ReadAsync();
        await Rebalance(input, pipeline);
        late.ResumeFrom = 1;
        late.Lease.Acknowledge(late, DateTime.UtcNow);
        await Pump(input, pipeline, () => pipeline.Reader.TryRead(out var again) && again.Offset == 0 && input.Leases.Any(held => held.Lease == again.Lease));
        input.Close();
        Assert.Equal(0, cluster.Committed(Topics.Scanlines));
    }

    [Fact]
    public async Task A_full_pipeline_does_not_get_the_consumer_evicted()
    {
        var pipeline = Channel.CreateBounded<KafkaWork>(1);
        cluster.Set("max.poll.interval.ms", "3000");
        await cluster.Send(Scene);
        using var input = Consumer();
        await Pump(input, pipeline, () => pipeline.Reader.Count == 1);
        var until = DateTime.UtcNow.AddSeconds(6);
        await Pump(input, pipeline, () => DateTime.UtcNow > until);
        Assert.Equal([0, 1, 2, 3], await Drain(input, pipeline));
        Assert.Equal(1, assignments);
    }

    [Fact]
    public async Task A_pause_holds_across_a_rebalance_and_ends_when_there_is_room()
    {
        var pipeline = Channel.CreateBounded<KafkaWork>(1);
        await cluster.Send(Scene);
        using var input = Consumer();
        await Pump(input, pipeline, () => pipeline.Reader.Count == 1);
        await Rebalance(input, pipeline);
        var until = DateTime.UtcNow.AddSeconds(3);
        await Pump(input, pipeline, () => DateTime.UtcNow > until && input.Leases.Any(held => held.Lease.Read is not null));
        Assert.Equal(1, input.Leases.Max(held => held.Lease.Read?.Next));
        Assert.Equal([0, 0, 1, 2, 3], await Drain(input, pipeline));
    }

    [Fact]
    public async Task A_full_producer_queue_makes_the_sender_wait_and_keeps_the_order()
    {
        cluster.Set("queue.buffering.max.messages", "2");
        using var publisher = new Publisher(cluster.Settings, null, new(cluster.Settings, cluster.Log.Enqueue));
        cluster.Mock.Stop(MockCluster.AllBrokers);
        List<Task> sent = [await publisher.SendAsync(Scene[0], default), await publisher.SendAsync(Scene[1], default)];
        var third = publisher.SendAsync(Scene[2], default).AsTask();
        Assert.False(third.IsCompleted);
        cluster.Mock.Start(MockCluster.AllBrokers);
        await Task.WhenAll([.. sent, await third]);
        Assert.Equal(Scene[..3].Select(block => block.Id), cluster.Read(Topics.Scanlines).Select(message => Cluster.Header(message, "id")));
    }

    [Fact]
    public async Task A_fatal_producer_error_stops_the_server_with_nothing_committed_and_the_next_one_loses_nothing()
    {
        await cluster.Send(Scene);
        cluster.Mock.Fail(MockCluster.Produce, (int)ErrorCode.ClusterAuthorizationFailed);
        await Assert.ThrowsAnyAsync<KafkaException>(() => cluster.Serve(4, () => Task.CompletedTask));
        Assert.Equal(0, cluster.Committed(Topics.Scanlines));
        await cluster.Serve(4, () => Task.CompletedTask);

        // Blocks that were on their way when the first was refused may stand before the whole scene.
        List<string> ids = [.. cluster.Read(Topics.Imager).Select(message => Cluster.Header(message, "id"))];
        Assert.Equal(Scene.Select(block => block.Id), ids.TakeLast(Scene.Count));
        Assert.Subset(Scene[1..].Select(block => block.Id).ToHashSet(), ids.SkipLast(Scene.Count).ToHashSet());
    }

    [Fact]
    public async Task Input_that_retention_has_deleted_is_counted_and_said_loudly()
    {
        await cluster.Serve(4, () => cluster.Send(Scene));
        await cluster.Send(Enumerable.Repeat(Scene[^1], 60));
        var kept = cluster.Read(Topics.Scanlines).Count;
        await cluster.Serve(kept, () => Task.CompletedTask);
        Assert.InRange(kept, 1, 59);
        Assert.Equal(60 - kept, cluster.Metrics.Lost.Value);
        Assert.Contains(cluster.Log, line => line.StartsWith("error: INPUT IS LOST", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Garbage_that_is_too_large_for_the_rejected_topic_does_not_stop_the_stream()
    {
        await await cluster.Publisher.SendAsync(Topics.Scanlines, Publisher.Message("key", "bad", new byte[900]), default);
        cluster.Mock.Fail(MockCluster.Produce, (int)ErrorCode.MsgSizeTooLarge);
        await cluster.Serve(1, () => Task.CompletedTask);
        Assert.StartsWith("too large", Cluster.Header(Assert.Single(cluster.Read(Topics.Rejected)), "reason"));
    }

    private static Task Pump(InputConsumer input, Channel<KafkaWork> pipeline, Func<bool> isDone) => Wait.Until(
        () =>
        {
            input.Pump(pipeline.Writer);
            return isDone();
        },
        "the consumer");

    private static async Task<List<long>> Drain(InputConsumer input, Channel<KafkaWork> pipeline)
    {
        var offsets = new List<long>();
        await Pump(input, pipeline, () =>
        {
            offsets.AddRange(pipeline.Reader.TryRead(out var work) ? [work.Offset] : []);
            return offsets.Contains(Scene.Count - 1);
        });
        return offsets;
    }

    // Another member joins and leaves, so that every partition is taken away and given back.
    private async Task Rebalance(InputConsumer input, Channel<KafkaWork> pipeline)
    {
        using (var other = Consumer())
        {
            var unread = Channel.CreateUnbounded<KafkaWork>();
            await Pump(input, pipeline, () =>
            {
                other.Pump(unread.Writer);
                return other.HasJoined;
            });
            other.Close();
        }

        await Pump(input, pipeline, () => assignments > 2 && input.Leases.Count() == 2 * MockCluster.Partitions);
    }

    private InputConsumer Consumer() => new(cluster.Settings, new PipelineMetrics(), new(cluster.Settings, cluster.Log.Enqueue), cluster.Log.Enqueue, () =>
    {
        assignments++;
        return new([]);
    }, CancellationToken.None);
}
