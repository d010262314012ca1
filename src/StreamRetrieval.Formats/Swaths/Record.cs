using System.Buffers.Binary;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>One record of a binary level-1 file, in the byte order of the machine that wrote it.</summary>
internal readonly record struct Record(byte[] Bytes, bool IsBigEndian)
{
    public int Int16(int offset, int index = 0) =>
        IsBigEndian ? BinaryPrimitives.ReadInt16BigEndian(Bytes.AsSpan(offset + 2 * index)) : BinaryPrimitives.ReadInt16LittleEndian(Bytes.AsSpan(offset + 2 * index));

    public int Int32(int offset, int index = 0) =>
        IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Bytes.AsSpan(offset + 4 * index)) : BinaryPrimitives.ReadInt32LittleEndian(Bytes.AsSpan(offset + 4 * index));

    /// <summary>Null unless the three can be a time of a weather satellite.</summary>
    public static DateTime? Time(int year, int dayOfYear, int milliseconds) => year is >= 1978 and < 2100 && dayOfYear is >= 1 and <= 366 && milliseconds is >= 0 and <= 86_401_000
        ? new DateTime(year, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(dayOfYear - 1).AddMilliseconds(milliseconds) : null;
}
