using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Messages;

/// <summary>Wraps arrays as Arrow columns without copying them. Each field carries its unit and meaning, so a file explains itself.</summary>
internal sealed class BatchBuilder(int rows)
{
    public const string UnitKey = "unit", MeaningKey = "description";

    private static readonly TimestampType Milliseconds = new(TimeUnit.Millisecond, "UTC");

    [ThreadStatic]
    private static (string Value, byte[] Text, int[] Offsets) repeated;

    private readonly List<Field> fields = [];
    private readonly List<IArrowArray> arrays = [];

    /// <summary>NaN becomes null.</summary>
    public BatchBuilder Add(Quantity column, ReadOnlyMemory<float> values)
    {
        var (valid, nulls) = Validity(values.Span);
        return Append(column, new FloatArray(Wrap(values), valid, rows, nulls, 0), nullable: true);
    }

    public BatchBuilder Add(Quantity column, ReadOnlyMemory<int> values) => Append(column, new Int32Array(Wrap(values), ArrowBuffer.Empty, rows, 0, 0));

    public BatchBuilder Add(Quantity column, ReadOnlyMemory<Quality> values) => Append(column, new UInt32Array(Wrap(values), ArrowBuffer.Empty, rows, 0, 0));

    public BatchBuilder Add(Quantity column, bool[] values) => Append(column, new BooleanArray.Builder().Reserve(rows).AppendRange(values).Build());

    public BatchBuilder AddTimes(Quantity column, ReadOnlyMemory<long> unixMilliseconds)
        => Append(column, new TimestampArray(Milliseconds, Wrap(unixMilliseconds), ArrowBuffer.Empty, rows, 0, 0));

    /// <summary>Names, as a dictionary that is the same in every batch: Arrow's file format allows it no change.</summary>
    public BatchBuilder AddNames<TName>(Quantity column, ReadOnlyMemory<TName> values)
        where TName : unmanaged, Enum => Append(column, new DictionaryArray(
            new DictionaryType(Int8Type.Default, StringType.Default, ordered: false),
            new Int8Array(Wrap(values), ArrowBuffer.Empty, rows, 0, 0),
            NamesOf<TName>.All));

    public BatchBuilder Add(Quantity column, IEnumerable<string?> values) => Append(column, new StringArray.Builder().AppendRange(values!).Build(), nullable: true);

    /// <summary>A method's columns, under its prefix, from a row on.</summary>
    public BatchBuilder Add(CloudAnswer answer, int first = 0)
    {
        foreach (var (quantity, values) in answer.Phases)
        {
            AddNames<Phase>(quantity.Of(answer.Method), values.AsMemory(first, rows));
        }

        foreach (var (quantity, values) in answer.Columns)
        {
            Add(quantity.Of(answer.Method), values.AsMemory(first, rows));
        }

        return this;
    }

    public BatchBuilder AddRepeated(Quantity column, string value)
    {
        // The batches of a scene all repeat its name, so they share one pair of buffers.
        if (repeated.Value != value || repeated.Offsets.Length <= rows)
        {
            var once = Encoding.UTF8.GetBytes(value);
            repeated = (value, GC.AllocateUninitializedArray<byte>(rows * once.Length), new int[rows + 1]);
            for (var row = 0; row < rows; row++)
            {
                once.CopyTo(repeated.Text.AsSpan(repeated.Offsets[row]));
                repeated.Offsets[row + 1] = repeated.Offsets[row] + once.Length;
            }
        }

        return Append(column, new StringArray(rows, Wrap<int>(repeated.Offsets.AsMemory(0, rows + 1)), new ArrowBuffer(repeated.Text.AsMemory(0, repeated.Offsets[rows])), ArrowBuffer.Empty));
    }

    public RecordBatch Build(params IEnumerable<(string Name, string Value)> metadata)
        => new(new Schema(fields, metadata.Prepend((Headers.SchemaVersion, ArrowMessage.Version)).ToDictionary()), arrays, rows);

    private BatchBuilder Append(Quantity column, IArrowArray array, bool nullable = false)
    {
        fields.Add(new Field(column.Name, array.Data.DataType, nullable, [new(UnitKey, column.Unit), new(MeaningKey, column.Meaning)]));
        arrays.Add(array);
        return this;
    }

    private static (ArrowBuffer Bitmap, int Nulls) Validity(ReadOnlySpan<float> values)
    {
        var (bitmap, row, valid) = (new byte[(values.Length + 7) / 8], 0, 0);
        for (; row + 8 <= values.Length; row += 8)
        {
            valid += byte.PopCount(bitmap[row / 8] = (byte)(Numbers(values[row..]) | Numbers(values[(row + 4)..]) << 4));
        }

        for (; row < values.Length; row++)
        {
            var bit = float.IsNaN(values[row]) ? 0 : 1;
            (bitmap[row / 8], valid) = ((byte)(bitmap[row / 8] | bit << row % 8), valid + bit);
        }

        return (valid == values.Length ? ArrowBuffer.Empty : new ArrowBuffer(bitmap), values.Length - valid);

        static uint Numbers(ReadOnlySpan<float> four) => (~Vector128.IsNaN(Vector128.Create(four))).ExtractMostSignificantBits();
    }

    private static ArrowBuffer Wrap<TValue>(ReadOnlyMemory<TValue> values)
        where TValue : unmanaged => new(new AsBytes<TValue>(MemoryMarshal.AsMemory(values)).Memory);

    private static class NamesOf<TName>
        where TName : struct, Enum
    {
        public static readonly StringArray All = new StringArray.Builder().AppendRange(Enum.GetValues<TName>().Select(Names.Of)).Build();
    }

    private sealed class AsBytes<TValue>(Memory<TValue> values) : MemoryManager<byte>
        where TValue : unmanaged
    {
        public override Span<byte> GetSpan() => MemoryMarshal.AsBytes(values.Span);

        public override MemoryHandle Pin(int elementIndex = 0) => elementIndex == 0 ? values.Pin() : throw new NotSupportedException("Only a whole column can be pinned.");

        // The handle from Pin releases the array by itself, and the array is the garbage collector's.
        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
