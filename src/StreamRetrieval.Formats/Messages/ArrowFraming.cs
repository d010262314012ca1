using System.Buffers.Binary;

namespace StreamRetrieval.Formats.Messages;

/// <summary>Checks the headers of an Arrow stream before the library believes them. It allocates what a count says, and follows fields that point at themselves.</summary>
internal ref struct ArrowFraming
{
    private const int Schema = 1, Dictionary = 2, Batch = 3, MostParts = 5000, MostDepth = 8;

    private readonly ReadOnlySpan<byte> header;
    private int parts;

    private ArrowFraming(ReadOnlySpan<byte> header) => this.header = header;

    /// <summary>How many bytes the stream at the start of these takes, up to its end mark or their end.</summary>
    /// <exception cref="InvalidDataException">It is cut short, compressed, or not Arrow.</exception>
    public static int Length(ReadOnlySpan<byte> bytes)
    {
        for (var at = 0; at < bytes.Length;)
        {
            // Writers before Arrow 0.15 put no mark before the length.
            at += Int(bytes, at) == -1 ? 4 : 0;
            if (Int(bytes, at) is var length && length == 0)
            {
                return at + 4;
            }

            var body = length > 0 && length <= bytes.Length - at - 4 ? new ArrowFraming(bytes.Slice(at + 4, length)).Check(isFirst: at <= 4) : throw Refused("it is cut short");
            at += body >= 0 && body <= bytes.Length - at - 4 - length ? 4 + length + (int)body : throw Refused("it is cut short");
        }

        return bytes.Length;
    }

    public static InvalidDataException Refused(string why, Exception? cause = null) => new($"not a whole, uncompressed Arrow IPC stream ({why})", cause);

    private static int Int(ReadOnlySpan<byte> bytes, int at) => at >= 0 && at <= bytes.Length - 4 ? BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]) : throw Refused("it is cut short, or damaged");

    // Gives the length of the body that follows. The numbers are those of the fields in Arrow's Message.fbs and Schema.fbs.
    private long Check(bool isFirst)
    {
        var message = Int(header, 0);
        var (kind, content) = (Field(message, 1) is > 0 and var at ? Int(header, at) & 0xFF : 0, Follow(message, 2));
        Pairs(message, 4);
        if (isFirst != (kind == Schema))
        {
            throw Refused("it must have one schema, at its start");
        }

        if (isFirst)
        {
            Fields(content, 1, depth: 0);
            Pairs(content, 2);
        }
        else
        {
            var batch = kind == Batch ? content : kind == Dictionary ? Follow(content, 1) : throw Refused("it holds something other than a table");
            _ = (List(batch, 1), List(batch, 2), List(batch, 4), Field(batch, 3) == 0 ? 0 : throw Refused("it is compressed"));
        }

        return Field(message, 3) is > 0 and var size ? (uint)Int(header, size) | (long)Int(header, size + 4) << 32 : 0;
    }

    private void Fields(int table, int number, int depth)
    {
        for (var (at, count) = List(table, number); count > 0; count--, at += 4)
        {
            Fields(depth < MostDepth ? at + Int(header, at) : throw Refused("its fields are nested too deeply"), 5, depth + 1);
            Pairs(at + Int(header, at), 6);
            Text(at + Int(header, at), 0);
        }
    }

    private void Pairs(int table, int number)
    {
        for (var (at, count) = List(table, number); count > 0; count--, at += 4)
        {
            var pair = at + Int(header, at);
            Text(Field(pair, 0) > 0 && Field(pair, 1) > 0 ? pair : throw Refused("an entry of its metadata is not whole"), 0);
            Text(pair, 1);
        }
    }

    // Many entries could point at one long text, so each thousand bytes of it counts as a part.
    private void Text(int table, int number) => Count(Follow(table, number) is > 0 and var text ? Int(header, text) / 1000 : 0);

    private (int First, int Count) List(int table, int number) => Follow(table, number) is > 0 and var list ? (list + 4, Count(Int(header, list))) : default;

    private int Count(int more) => more is >= 0 and <= MostParts && (parts += more) <= MostParts ? more : throw Refused("its header is damaged, or has thousands of parts");

    private readonly int Follow(int table, int number) => Field(table, number) is > 0 and var at ? at + Int(header, at) is > 0 and var target ? target : throw Refused("its header is damaged") : 0;

    // A table starts with the distance to its list of offsets, which starts with its own length.
    private readonly int Field(int table, int number) => table - Int(header, table) is var offsets && 4 + 2 * number < (short)Int(header, offsets) && Int(header, offsets + 2 + 2 * number) >> 16 is not 0 and var offset
        ? table + offset is > 0 and var at ? at : throw Refused("its header is damaged") : 0;
}
