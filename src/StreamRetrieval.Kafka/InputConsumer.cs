using System.Threading.Channels;
using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Kafka;

/// <summary>Reads the input topics as a member of the group, and commits what the leases allow. One thread owns it.</summary>
internal sealed class InputConsumer : IDisposable
{
    private static readonly TimeSpan PollTimeout = TimeSpan.FromMilliseconds(50), CommittedTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Pausing throws away what was fetched ahead, so a pipeline that is only busy is first waited for.</summary>
    private static readonly TimeSpan PauseAfter = TimeSpan.FromSeconds(1);

    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly Dictionary<TopicPartition, PartitionLease> leases = [];
    private readonly Queue<KafkaWork> waiting = new();
    private readonly PipelineMetrics metrics;
    private readonly Action<string> log;
    private readonly ClientLog clientLog;
    private bool isPaused;

    /// <param name="readHistory">Asked whenever partitions are given, as their last owner may have told alerts since.</param>
    public InputConsumer(KafkaSettings settings, PipelineMetrics metrics, ClientLog clientLog, Action<string> log, Func<AlertHistory> readHistory, CancellationToken stop)
    {
        (this.metrics, this.log, this.clientLog) = (metrics, log, clientLog);
        var defaults = new ConsumerConfig
        {
            GroupId = settings.Group,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            AutoCommitIntervalMs = 1000,
            SessionTimeoutMs = 10_000,
            FetchWaitMaxMs = 10,
            FetchQueueBackoffMs = 10,
            QueuedMaxMessagesKbytes = 16 * 1024,
            FetchMaxBytes = 16_000_000,
        };

        // librdkafka commits in the background, but only the offsets that are stored here.
        var required = new ConsumerConfig { EnableAutoCommit = true, EnableAutoOffsetStore = false };
        consumer = new ConsumerBuilder<byte[]?, byte[]?>(settings.Configure(defaults, required))
            .SetLogHandler((_, message) => clientLog.Say(message))
            .SetErrorHandler((_, error) => clientLog.Say(error))
            .SetPartitionsAssignedHandler((_, partitions) => Lease(partitions, readHistory, stop))
            .SetPartitionsRevokedHandler((_, partitions) => Release(partitions, store: true))
            .SetPartitionsLostHandler((_, partitions) => Release(partitions, store: false))
            .Build();
        consumer.Subscribe(Topics.Inputs.Select(settings.Topic));
    }

    /// <summary>Whether the group has given this instance its share, which may be nothing.</summary>
    public bool HasJoined { get; private set; }

    /// <summary>Each, and whether its every message has been processed.</summary>
    public IEnumerable<(PartitionLease Lease, bool IsCaughtUp)> Leases => leases.Values.Select(lease => (lease, Lag(lease) == 0));

    /// <summary>Moves input towards the pipeline for a moment. While that is full, the partitions are paused and polling goes on.</summary>
    public void Pump(ChannelWriter<KafkaWork> pipeline)
    {
        while (waiting.TryPeek(out var next) && (!IsHeld(next.Lease) || pipeline.TryWrite(next) || WriteSoon(pipeline, next)))
        {
            waiting.Dequeue();
        }

        // Pausing is repeated on every turn, because a rebalance brings partitions that are not paused.
        if (waiting.Count > 0)
        {
            consumer.Pause(consumer.Assignment);
        }
        else if (isPaused)
        {
            consumer.Resume(consumer.Assignment);
        }

        isPaused = waiting.Count > 0;
        Poll();
        StoreOffsets(leases.Values);
    }

    public void ReportLag()
    {
        foreach (var lease in leases.Values)
        {
            metrics.Lag.WithLabels(Labels(lease.Partition)).Set(Lag(lease));
        }
    }

    /// <summary>Commits what is acknowledged, and leaves the group so that others take over at once.</summary>
    public void Close()
    {
        StoreOffsets(leases.Values);
        consumer.Close();
    }

    public void Dispose() => consumer.Dispose();

    private bool WriteSoon(ChannelWriter<KafkaWork> pipeline, KafkaWork work)
    {
        using var patience = new CancellationTokenSource(isPaused ? PollTimeout : PauseAfter);
        return Task.WaitAny(pipeline.WaitToWriteAsync(patience.Token).AsTask()) == 0 && pipeline.TryWrite(work);
    }

    private void Poll()
    {
        try
        {
            if (consumer.Consume(isPaused ? TimeSpan.Zero : PollTimeout) is { Message: not null } input && leases.TryGetValue(input.TopicPartition, out var lease))
            {
                CountDeleted(lease, input.Offset);
                lease.Read = (lease.Read?.First ?? input.Offset, input.Offset + 1);
                waiting.Enqueue(new KafkaWork(input, lease));
            }
        }
        catch (KafkaException error) when (!error.Error.IsFatal)
        {
            clientLog.Say(error.Error);
        }
    }

    // Offsets may also skip where a producer uses transactions, but then the partition still starts before the gap.
    private void CountDeleted(PartitionLease lease, long offset)
    {
        if (lease.Expected is { } expected && offset > expected && consumer.GetWatermarkOffsets(lease.Partition).Low > expected)
        {
            metrics.Lost.Inc(offset - expected);
            log($"error: INPUT IS LOST: the broker deleted offsets {expected} to {offset - 1} of {lease.Partition} before they were processed; lengthen the topic's retention");
        }
    }

    // Should the cluster go away just now, this waits for it. The group may then take the partitions back, which does no harm.
    private void Lease(List<TopicPartition> partitions, Func<AlertHistory> readHistory, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var (starts, history) = partitions.Count == 0 ? ([], new([])) : (consumer.Committed(partitions, CommittedTimeout), readHistory());
                starts.ForEach(start => leases[start.TopicPartition] = new(start.TopicPartition, start.Offset.IsSpecial ? null : start.Offset.Value, history));
                HasJoined = true;
                return;
            }
            catch (Exception error) when (error is KafkaException or OperationCanceledException)
            {
                stop.WaitHandle.WaitOne(PauseAfter);
            }
        }
    }

    private void Release(List<TopicPartitionOffset> partitions, bool store)
    {
        foreach (var partition in partitions)
        {
            if (leases.Remove(partition.TopicPartition, out var lease) && store)
            {
                StoreOffsets([lease]);
            }

            metrics.Lag.RemoveLabelled(Labels(partition.TopicPartition));
        }

        try
        {
            // A pause outlives the assignment, and would greet the partition if it came back.
            consumer.Resume(partitions.Select(partition => partition.TopicPartition));
        }
        catch (KafkaException error)
        {
            // If this handler threw, the client would never let go of the partitions.
            clientLog.Say(error.Error);
        }
    }

    private void StoreOffsets(IEnumerable<PartitionLease> held)
    {
        foreach (var lease in held)
        {
            try
            {
                if (lease.TakeOffset() is { } offset)
                {
                    consumer.StoreOffset(new TopicPartitionOffset(lease.Partition, offset));
                }
            }
            catch (KafkaException error) when (error.Error.Code == ErrorCode.Local_State)
            {
                // The partition has just been taken away. Its next owner starts from the last commit, and repeats a little.
            }
        }
    }

    private bool IsHeld(PartitionLease lease) => leases.GetValueOrDefault(lease.Partition) == lease;

    private long Lag(PartitionLease lease)
        => lease.Read is var (first, next) ? Math.Max(consumer.GetWatermarkOffsets(lease.Partition).High, next) - (lease.Done ?? first) : 0;

    private static string[] Labels(TopicPartition partition) => [partition.Topic, $"{partition.Partition.Value}"];
}
