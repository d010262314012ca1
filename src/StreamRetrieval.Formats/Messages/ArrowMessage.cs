using Apache.Arrow;
using Apache.Arrow.Ipc;

namespace StreamRetrieval.Formats.Messages;

/// <summary>The body of a message: one complete Arrow IPC stream with one record batch.</summary>
internal static class ArrowMessage
{
    public const string Version = "1";

    /// <summary>What a body may take of Kafka's default limit of a million bytes, leaving room for key and headers.</summary>
    public const int MostBytes = 980_000;

    /// <summary>What is taken from a producer whose cluster allows more.</summary>
    public const int MostBytesRead = 15_000_000;

    /// <summary>The size of a body is known only once it is written.</summary>
    [ThreadStatic]
    private static MemoryStream? scratch;

    /// <param name="spares">Without them, the body is the caller's to keep.</param>
    public static ReadOnlyMemory<byte> Write(RecordBatch batch, SpareBodies? spares = null)
    {
        var body = scratch ??= new();
        body.Position = 0;
        using (var writer = new ArrowStreamWriter(body, batch.Schema, leaveOpen: true))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        var written = body.GetBuffer().AsSpan(0, (int)body.Position);
        return spares?.Fill(written) ?? written.ToArray();
    }

    /// <summary>The batch's arrays are slices of the body, so no length in it can make this allocate.</summary>
    /// <exception cref="InvalidDataException">The body is not such a stream, or is of a version that this release does not know.</exception>
    public static RecordBatch Read(ReadOnlyMemory<byte> body)
    {
        RecordBatch? batch, second;
        ArrowFraming.Length(body.Length <= MostBytesRead ? body.Span : throw new InvalidDataException($"it has over {MostBytesRead:N0} bytes"));
        try
        {
            using var reader = new ArrowStreamReader(body);
            (batch, second) = (reader.ReadNextRecordBatch(), reader.ReadNextRecordBatch());
        }
        catch (Exception error)
        {
            throw ArrowFraming.Refused(error.Message.ReplaceLineEndings(" "), error);
        }

        return batch is null || second is not null ? throw new InvalidDataException("the Arrow stream must hold exactly one record batch")
            : batch.Schema.Metadata?.Values.Any(value => value is null) == true ? throw ArrowFraming.Refused("an entry of its metadata is not whole")
            : batch.Metadata(Headers.SchemaVersion) is not Version and var other ? throw new InvalidDataException($"schema version {other} is unknown; this release reads version {Version}")
            : batch;
    }

    public static string Metadata(this RecordBatch batch, string name)
        => batch.Schema.Metadata?.GetValueOrDefault(name) ?? throw new InvalidDataException($"the schema's metadata has no '{name}'");
}
