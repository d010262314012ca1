using System.Buffers.Binary;
using System.Text;

namespace StreamRetrieval.Formats.Products;

/// <summary>The numbers by which classic netCDF knows its types.</summary>
internal enum NetCdfType
{
    Byte = 1,
    Text = 2,
    Int = 4,
    Float = 5,
    Double = 6,
}

/// <param name="Dimensions">By their place among the file's.</param>
/// <param name="Attributes">Each is text, or an array of numbers in the variable's own type.</param>
/// <param name="Blank">What it holds where nothing is written.</param>
internal sealed record NetCdfVariable(string Name, NetCdfType Type, int[] Dimensions, List<(string Name, object Value)> Attributes, double Blank = 0)
{
    public int Size => Type switch { NetCdfType.Byte => 1, NetCdfType.Double => 8, _ => 4 };

    public void Encode(double value, Span<byte> into)
    {
        switch (Type)
        {
            case NetCdfType.Byte:
                into[0] = (byte)value;
                break;
            case NetCdfType.Int:
                BinaryPrimitives.WriteInt32BigEndian(into, (int)(long)value);
                break;
            case NetCdfType.Float:
                BinaryPrimitives.WriteSingleBigEndian(into, (float)value);
                break;
            default:
                BinaryPrimitives.WriteDoubleBigEndian(into, value);
                break;
        }
    }
}

/// <summary>Writes classic netCDF with 64-bit offsets, which every netCDF tool reads. Values may then be put in any order.</summary>
internal sealed class NetCdfWriter
{
    private const int DimensionList = 10, VariableList = 11, AttributeList = 12;

    private readonly FileStream file;
    private readonly Dictionary<string, long> starts = [];

    public NetCdfWriter(FileStream file, (string Name, int Length)[] dimensions, List<(string, object)> attributes, List<NetCdfVariable> variables)
    {
        // The header's length does not depend on the offsets in it.
        this.file = file;
        variables.ForEach(variable => starts[variable.Name] = 0);
        var end = (long)Header().Length;
        variables.ForEach(variable => (starts[variable.Name], end) = (end, end + Bytes(variable)));
        file.Write(Header());
        variables.ForEach(variable => Blank(variable, Bytes(variable)));
        file.Flush();

        long Bytes(NetCdfVariable variable) => (variable.Dimensions.Aggregate((long)variable.Size, (bytes, axis) => bytes * dimensions[axis].Length) + 3) & ~3L;

        byte[] Header() =>
        [
            .. "CDF\u0002"u8, .. Int(0), .. List(DimensionList, dimensions, axis => [.. Text(axis.Name), .. Int(axis.Length)]), .. Attributes(attributes, null),
            .. List(VariableList, variables, variable =>
            [
                .. Text(variable.Name), .. Int(variable.Dimensions.Length), .. variable.Dimensions.SelectMany(axis => Int(axis)), .. Attributes(variable.Attributes, variable),
                .. Int((int)variable.Type), .. Int(Bytes(variable)), .. Int(starts[variable.Name] >> 32), .. Int(starts[variable.Name]),
            ]),
        ];
    }

    /// <summary>Puts values one after another, from an index of the flattened variable on.</summary>
    public void Put(NetCdfVariable variable, long index, ReadOnlySpan<double> values)
    {
        var bytes = new byte[values.Length * variable.Size];
        for (var i = 0; i < values.Length; i++)
        {
            variable.Encode(values[i], bytes.AsSpan(i * variable.Size));
        }

        RandomAccess.Write(file.SafeFileHandle, bytes, starts[variable.Name] + index * variable.Size);
    }

    private static byte[] Int(long value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    private static byte[] Padded(int count, byte[] bytes) => [.. Int(count), .. bytes, .. new byte[-bytes.Length & 3]];

    private static byte[] Text(string text) => Padded(Encoding.UTF8.GetByteCount(text), Encoding.UTF8.GetBytes(text));

    private static byte[] List<TItem>(int tag, IReadOnlyCollection<TItem> items, Func<TItem, byte[]> write) => [.. Int(items.Count > 0 ? tag : 0), .. Int(items.Count), .. items.SelectMany(write)];

    private static byte[] Attributes(List<(string Name, object Value)> attributes, NetCdfVariable? owner) => List(AttributeList, attributes, attribute => attribute.Value is double[] numbers
        ? [.. Text(attribute.Name), .. Int((int)owner!.Type), .. Padded(numbers.Length, [.. numbers.SelectMany(number => Encoded(owner, number))])]
        : [.. Text(attribute.Name), .. Int((int)NetCdfType.Text), .. Text((string)attribute.Value)]);

    private static byte[] Encoded(NetCdfVariable variable, double value)
    {
        var bytes = new byte[variable.Size];
        variable.Encode(value, bytes);
        return bytes;
    }

    private void Blank(NetCdfVariable variable, long bytes)
    {
        byte[] blanks = [.. Enumerable.Repeat(Encoded(variable, variable.Blank), (int)Math.Min(bytes / variable.Size, 1 << 15)).SelectMany(value => value)];
        for (; bytes > 0; bytes -= blanks.Length)
        {
            file.Write(blanks, 0, (int)Math.Min(bytes, blanks.Length));
        }
    }
}
