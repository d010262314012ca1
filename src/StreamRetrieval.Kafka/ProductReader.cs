using System.Text;
using Confluent.Kafka;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using Headers = StreamRetrieval.Formats.Messages.Headers;

namespace StreamRetrieval.Kafka;

/// <summary>Reads the product topics from their start, without their repeats. It joins no group and commits nothing.</summary>
internal sealed class ProductReader : IDisposable
{
    private readonly KafkaSettings settings;
    private readonly IInputReport report;
    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly RecentIds seen = new();

    /// <summary>For each partition that has not yet been read to it, the end that it had at the start.</summary>
    private readonly Dictionary<TopicPartition, long> ends = [];

    public ProductReader(KafkaSettings settings, IInputReport report)
    {
        (this.settings, this.report) = (settings, report);
        var log = new ClientLog(report.Note);
        var defaults = new ConsumerConfig { GroupId = settings.Group, FetchWaitMaxMs = 10, FetchQueueBackoffMs = 10 };
        var required = new ConsumerConfig { EnableAutoCommit = false, EnablePartitionEof = true, AutoOffsetReset = AutoOffsetReset.Earliest };
        consumer = new ConsumerBuilder<byte[]?, byte[]?>(settings.Configure(defaults, required))
            .SetLogHandler((_, message) => log.Say(message)).SetErrorHandler((_, error) => log.Say(error)).Build();
    }

    /// <summary>Finds the partitions and their present ends.</summary>
    public async Task OpenAsync(CancellationToken stop, IReadOnlyList<string>? only = null)
    {
        using var publisher = new Publisher(settings, settings.Patience, new ClientLog(_ => { }));
        using var admin = publisher.Admin();
        var topics = await TopicSetup.EnsureAsync(admin, settings, only ?? Topics.Products, settings.Patience, report.Note, stop);
        List<TopicPartition> partitions = [.. topics.SelectMany(topic => Enumerable.Range(0, topic.Value).Select(number => new TopicPartition(settings.Topic(topic.Key), number)))];
        foreach (var partition in partitions)
        {
            var offsets = consumer.QueryWatermarkOffsets(partition, settings.Patience);
            if (offsets.Low > 0)
            {
                report.Note($"{partition}: the broker has already deleted the first {offsets.Low} messages");
            }

            if (offsets.High > offsets.Low)
            {
                ends[partition] = offsets.High;
            }
        }

        consumer.Assign(partitions.Select(partition => new TopicPartitionOffset(partition, Offset.Beginning)));
    }

    /// <summary>Reads to the ends found at the start; or, following, until told to stop and then to the ends of that moment.</summary>
    /// <exception cref="KafkaException">The cluster fell silent before the end.</exception>
    public IEnumerable<Product> Read(bool follow, CancellationToken stop)
    {
        while (follow && !stop.IsCancellationRequested)
        {
            if (Next(out _) is { } product)
            {
                yield return product;
            }
        }

        foreach (var partition in follow ? consumer.Assignment : [])
        {
            if (consumer.GetWatermarkOffsets(partition).High is var end && end > Math.Max(consumer.Position(partition), 0))
            {
                ends[partition] = end;
            }
        }

        for (var heard = DateTime.UtcNow; ends.Count > 0;)
        {
            (follow ? CancellationToken.None : stop).ThrowIfCancellationRequested();
            if (Next(out var answered) is { } product)
            {
                yield return product;
            }

            heard = answered ? DateTime.UtcNow : DateTime.UtcNow - heard < settings.Patience ? heard
                : throw new KafkaException(new Error(ErrorCode.Local_TimedOut, $"{settings.Bootstrap} stopped answering before the end of {ends.Keys.First()}"));
        }
    }

    public void Dispose() => consumer.Dispose();

    private Product? Next(out bool answered)
    {
        var result = consumer.Consume(TimeSpan.FromMilliseconds(100));
        answered = result is not null;
        if (result is not null && (result.IsPartitionEOF || result.Offset + 1 >= ends.GetValueOrDefault(result.TopicPartition)))
        {
            ends.Remove(result.TopicPartition);
        }

        return result?.Message is not { } message ? null : report.Try(result.TopicPartitionOffset.ToString(), () =>
        {
            var topic = result.Topic[settings.TopicPrefix.Length..];
            var id = message.Headers.TryGetLastBytes(Headers.Id, out var bytes) ? Encoding.UTF8.GetString(bytes) : throw new InvalidDataException("the message has no id header");
            var product = Product.FromBody(topic, Encoding.UTF8.GetString(message.Key ?? []), id, message.Value);
            return seen.Add($"{topic}/{id}") ? product : null;
        });
    }
}
