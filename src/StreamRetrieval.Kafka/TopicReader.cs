using Confluent.Kafka;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Kafka;

/// <summary>Reads every partition of some topics, up to their present ends or on and on. It joins no group.</summary>
internal sealed class TopicReader : IDisposable
{
    private readonly KafkaSettings settings;
    private readonly IInputReport report;
    private readonly IConsumer<byte[]?, byte[]?> consumer;

    /// <summary>For each partition that has not yet been read to it, the end that it had at the start.</summary>
    private readonly Dictionary<TopicPartition, long> ends = [];

    /// <param name="group">Under which <see cref="Commit"/> notes how far it has read.</param>
    public TopicReader(KafkaSettings settings, IInputReport report, string? group = null)
    {
        (this.settings, this.report) = (settings, report);
        var log = new ClientLog(settings, report.Note);
        var defaults = new ConsumerConfig { FetchWaitMaxMs = 10, FetchQueueBackoffMs = 10 };
        var required = new ConsumerConfig { GroupId = group ?? settings.Group, EnableAutoCommit = false, EnablePartitionEof = true, AutoOffsetReset = AutoOffsetReset.Earliest };
        consumer = new ConsumerBuilder<byte[]?, byte[]?>(settings.Configure(defaults, required))
            .SetLogHandler((_, message) => log.Say(message)).SetErrorHandler((_, error) => log.Say(error)).Build();
    }

    /// <summary>Finds the partitions and their present ends.</summary>
    /// <param name="start">Where to start in each. Without it, at the beginning, with a note if that has been deleted.</param>
    public async Task OpenAsync(IReadOnlyList<string> names, CancellationToken stop, Func<string, WatermarkOffsets, Offset>? start = null)
    {
        using var publisher = new Publisher(settings, settings.Patience, new ClientLog(settings, report.Note));
        using var admin = publisher.Admin();
        var starts = new List<TopicPartitionOffset>();
        foreach (var (name, partitions) in await TopicSetup.EnsureAsync(admin, settings, names, settings.Patience, report.Note, stop))
        {
            foreach (var partition in Enumerable.Range(0, partitions).Select(number => new TopicPartition(settings.Topic(name), number)))
            {
                var offsets = consumer.QueryWatermarkOffsets(partition, settings.Patience);
                starts.Add(new(partition, start?.Invoke(name, offsets) ?? Offset.Beginning));
                if (offsets.Low > 0 && start is null)
                {
                    report.Note($"{partition}: the broker has already deleted the first {offsets.Low} messages");
                }

                if (offsets.High > offsets.Low)
                {
                    ends[partition] = offsets.High;
                }
            }
        }

        consumer.Assign(starts);
    }

    /// <summary>Reads to the ends found at the start; or, following, until told to stop and then to the ends of that moment.</summary>
    /// <exception cref="KafkaException">The cluster fell silent before the end.</exception>
    public IEnumerable<ConsumeResult<byte[]?, byte[]?>> Read(bool follow, CancellationToken stop)
    {
        while (follow && !stop.IsCancellationRequested)
        {
            if (Next() is { Message: not null } message)
            {
                yield return message;
            }
        }

        foreach (var partition in follow ? consumer.Assignment : [])
        {
            ends.Remove(partition);
            if (consumer.GetWatermarkOffsets(partition).High is var end && end > Math.Max(consumer.Position(partition), 0))
            {
                ends[partition] = end;
            }
        }

        for (var heard = DateTime.UtcNow; ends.Count > 0;)
        {
            (follow ? CancellationToken.None : stop).ThrowIfCancellationRequested();
            var result = Next();
            if (result is not null && ends.TryGetValue(result.TopicPartition, out var end))
            {
                if (result.IsPartitionEOF || result.Offset + 1 >= end)
                {
                    ends.Remove(result.TopicPartition);
                }

                if (!result.IsPartitionEOF && result.Offset < end)
                {
                    yield return result;
                }
            }

            heard = result is not null ? DateTime.UtcNow : DateTime.UtcNow - heard < settings.Patience ? heard
                : throw new KafkaException(new Error(ErrorCode.Local_TimedOut, $"{settings.Bootstrap} stopped answering before the end of {ends.Keys.First()}"));
        }
    }

    public void Commit(ConsumeResult<byte[]?, byte[]?> done) => consumer.Commit(done);

    public void Dispose() => consumer.Dispose();

    private ConsumeResult<byte[]?, byte[]?>? Next()
    {
        try
        {
            return consumer.Consume(TimeSpan.FromMilliseconds(100));
        }
        catch (ConsumeException error) when (!error.Error.IsFatal)
        {
            report.Note($"kafka: {error.Error.Reason}");
            return null;
        }
    }
}
