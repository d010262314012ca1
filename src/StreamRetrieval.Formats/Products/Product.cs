using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Formats.Products;

/// <summary>One message's worth of a product, on its way to a topic or a file.</summary>
/// <param name="Topic">One of <see cref="Topics.Products"/>.</param>
internal abstract record Product(string Topic, string Key, string Id)
{
    /// <exception cref="InvalidDataException">The body is not a product.</exception>
    public static Product FromBody(string topic, string key, string id, ReadOnlyMemory<byte> body)
        => topic == Topics.Alerts ? new AlertProduct(AlertEvent.Read(body), body) : new TableProduct(topic, key, id, ArrowMessage.Read(body));

    public abstract ReadOnlyMemory<byte> Body(SpareBodies? spares = null);
}

internal sealed record TableProduct(string Topic, string Key, string Id, RecordBatch Batch) : Product(Topic, Key, Id)
{
    public string Scene => Batch.Texts(CommonColumns.Scene.Name) is [{ } scene, ..] ? scene : "";

    public override ReadOnlyMemory<byte> Body(SpareBodies? spares = null) => ArrowMessage.Write(Batch, spares);
}

/// <param name="Json">The alert as a CloudEvent, on one line.</param>
internal sealed record AlertProduct(Alert Alert, ReadOnlyMemory<byte> Json) : Product(Topics.Alerts, Alert.Key, Alert.Id)
{
    public AlertProduct(Alert alert)
        : this(alert, AlertEvent.Write(alert))
    {
    }

    public override ReadOnlyMemory<byte> Body(SpareBodies? spares = null) => Json;
}
