using System.Buffers;
using System.Globalization;
using System.Text;
using Apache.Arrow;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Products;

/// <summary>Writes Arrow batches as CSV. A number is the shortest text that reads back as the same float, and null is an empty cell.</summary>
internal sealed class CsvWriter
{
    private const int LongestNumber = 32;

    private readonly Stream stream;
    private readonly ArrayBufferWriter<byte> text = new();

    public CsvWriter(Stream stream, Schema schema)
    {
        this.stream = stream;
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', schema.FieldsList.Select(field => Cell(field.Name))) + "\n"));
    }

    /// <summary>Quotes text where it must. Text that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
    public static string Cell(string value)
    {
        value = value is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !double.TryParse(value, CultureInfo.InvariantCulture, out _) ? "'" + value : value;
        return value.AsSpan().ContainsAny(",;\"\n\r") ? $"\"{value.Replace("\"", "\"\"")}\"" : value;
    }

    public void Write(RecordBatch batch)
    {
        Action<int>[] columns = [.. batch.Arrays.Select(Formatter)];
        for (var row = 0; row < batch.Length; row++)
        {
            for (var column = 0; column < columns.Length; column++)
            {
                columns[column](row);
                text.Write(column < columns.Length - 1 ? ","u8 : "\n"u8);
            }
        }

        stream.Write(text.WrittenSpan);
        text.ResetWrittenCount();
    }

    private Action<int> Formatter(IArrowArray array) => array switch
    {
        FloatArray floats => row => Number(floats.GetValue(row)),
        Int32Array integers => row => Number(integers.GetValue(row)),
        UInt32Array flags => Repeating(row => (Quality)flags.Values[row], FlagNames),
        TimestampArray times => Repeating(row => times.Values[row], time => DateTime.UnixEpoch.AddMilliseconds(time).Iso()),
        StringArray texts => Repeating(row => texts.GetString(row) ?? "", Cell),
        DictionaryArray { Indices: Int8Array indices, Dictionary: StringArray names } => Repeating(row => indices.Values[row], index => Cell(names.GetString(index))),
        _ => throw new InvalidDataException($"a column of type {array.Data.DataType.Name} cannot be written as CSV"),
    };

    private void Number<TNumber>(TNumber? value)
        where TNumber : struct, IUtf8SpanFormattable
    {
        if (value is { } number && number.TryFormat(text.GetSpan(LongestNumber), out var written, default, CultureInfo.InvariantCulture))
        {
            text.Advance(written);
        }
    }

    // For columns with few distinct values, each is formatted once.
    private Action<int> Repeating<TValue>(Func<int, TValue> valueOfRow, Func<TValue, string> format)
        where TValue : notnull
    {
        var known = new Dictionary<TValue, byte[]>();
        return row =>
        {
            var value = valueOfRow(row);
            text.Write(known.TryGetValue(value, out var bytes) ? bytes : known[value] = Encoding.UTF8.GetBytes(format(value)));
        };
    }

    private static string FlagNames(Quality flags) => string.Join('|', Enum.GetValues<Quality>().Where(flag => flag != Quality.None && flags.HasFlag(flag)).Select(Names.Of));
}
