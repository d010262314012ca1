using System.Text;
using Confluent.Kafka;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using Headers = StreamRetrieval.Formats.Messages.Headers;

namespace StreamRetrieval.Kafka;

/// <summary>Reads the product topics from their start, without their repeats.</summary>
internal sealed class ProductReader(KafkaSettings settings, IInputReport report) : IDisposable
{
    private readonly TopicReader topics = new(settings, report);
    private readonly RecentIds seen = new();

    /// <summary>What has been told so far: every alert that is kept, and the latest scenes' summaries.</summary>
    public static async Task<AlertHistory> HistoryAsync(KafkaSettings settings, IInputReport report, CancellationToken stop)
    {
        using var reader = new ProductReader(settings, report);
        await reader.topics.OpenAsync([Topics.Alerts, Topics.Scenes], stop, (topic, offsets) => Math.Max(offsets.Low, topic == Topics.Scenes ? offsets.High - Watches.RememberedScenes : 0));
        var scenes = new HashSet<string>();
        return new(reader.Read(follow: false, stop).Where(product => product is AlertProduct || !scenes.Add(product.Id)).OfType<AlertProduct>().Select(product => product.Alert)) { Summarised = scenes };
    }

    public Task OpenAsync(CancellationToken stop) => topics.OpenAsync(Topics.Products, stop);

    /// <inheritdoc cref="TopicReader.Read"/>
    public IEnumerable<Product> Read(bool follow, CancellationToken stop) => topics.Read(follow, stop).Select(result => report.Try(result.TopicPartitionOffset.ToString(), () =>
    {
        var (topic, id) = (result.Topic[settings.TopicPrefix.Length..], result.Header(Headers.Id) ?? throw new InvalidDataException("the message has no id header"));
        var product = Product.FromBody(topic, Encoding.UTF8.GetString(result.Message.Key ?? []), id, result.Message.Value);
        return seen.Add($"{topic}/{id}") ? product : null;
    })).OfType<Product>();

    public void Dispose() => topics.Dispose();
}

internal static class MessageHeaders
{
    public static string? Header(this ConsumeResult<byte[]?, byte[]?> result, string name) => result.Message.Headers.TryGetLastBytes(name, out var bytes) && bytes is not null ? Encoding.UTF8.GetString(bytes) : null;
}
