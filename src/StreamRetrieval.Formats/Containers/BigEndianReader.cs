using System.Text;

namespace StreamRetrieval.Formats.Containers;

/// <summary>Walks through bytes in which the most significant comes first. It never reads past their end.</summary>
internal sealed class BigEndianReader(byte[] bytes, int start = 0)
{
    private long bit = 8L * start;

    public int Byte() => (int)Bits(8);

    public int UInt16() => (int)Bits(16);

    public int Int32() => (int)Bits(32);

    /// <summary>A number whose first bit is its sign, as in GRIB.</summary>
    public long SignAndSize(int bits) => bits == 0 ? 0 : (Bits(1) == 1 ? -1 : 1) * Bits(bits - 1);

    /// <summary>Text that follows its length.</summary>
    public string Text() => Encoding.UTF8.GetString(Take(UInt16()));

    public int[] UInt16s(int count) => [.. Take(2L * count).Chunk(2).Select(pair => pair[0] << 8 | pair[1])];

    public BigEndianReader Skip(int count)
    {
        bit += 8L * count;
        return this;
    }

    /// <summary>Moves on to the start of a byte.</summary>
    public void Align() => bit = (bit + 7) & ~7L;

    public long Bits(int count)
    {
        var (end, value) = (bit + count, 0L);
        if (count is < 0 or > 48 || end > 8L * bytes.Length)
        {
            throw Damaged();
        }

        for (var at = bit >> 3; at < (end + 7) >> 3; at++)
        {
            value = value << 8 | bytes[at];
        }

        bit = end;
        return value >> (int)(-end & 7) & (1L << count) - 1;
    }

    public byte[] Take(long count) => count >= 0 && bit / 8 + count <= bytes.Length ? bytes[(int)(bit / 8)..(int)((bit += 8 * count) / 8)] : throw Damaged();

    private static InvalidDataException Damaged() => new("it is cut short, or damaged");
}
