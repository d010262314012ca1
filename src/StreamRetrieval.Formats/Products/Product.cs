using Apache.Arrow;
using StreamRetrieval.Formats.Messages;

namespace StreamRetrieval.Formats.Products;

/// <summary>One message's worth of a product, on its way to a topic or a file.</summary>
/// <param name="Topic">One of <see cref="Topics.Products"/>.</param>
internal sealed record Product(string Topic, string Key, string Id, RecordBatch Batch)
{
    /// <exception cref="InvalidDataException">The body is not a product.</exception>
    public static Product FromBody(string topic, string key, string id, ReadOnlyMemory<byte> body) => new(topic, key, id, ArrowMessage.Read(body));

    public ReadOnlyMemory<byte> Body() => ArrowMessage.Write(Batch);
}
