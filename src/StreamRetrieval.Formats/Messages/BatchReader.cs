using System.Globalization;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace StreamRetrieval.Formats.Messages;

/// <summary>Takes columns out of a batch that anyone may have written, in any of the types that their tools would choose.</summary>
internal static class BatchReader
{
    private static readonly long LatestMilliseconds = new DateTimeOffset(2200, 1, 1, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    /// <summary>Null becomes NaN. Null if there is no such column.</summary>
    public static float[]? Floats(this RecordBatch batch, string name)
    {
        var column = batch.Find(name);
        var values = column switch
        {
            null => null,
            FloatArray floats => floats.Values.ToArray(),
            DoubleArray doubles => System.Array.ConvertAll(doubles.Values.ToArray(), value => (float)value),
            Int32Array integers => System.Array.ConvertAll(integers.Values.ToArray(), value => (float)value),
            Int64Array integers => System.Array.ConvertAll(integers.Values.ToArray(), value => (float)value),
            _ => throw WrongType(name, column, "numbers"),
        };
        for (var row = 0; column?.NullCount > 0 && row < values!.Length; row++)
        {
            values[row] = column.IsNull(row) ? float.NaN : values[row];
        }

        return values;
    }

    public static float[] RequiredFloats(this RecordBatch batch, string name) => batch.Floats(name) ?? throw Absent(name);

    public static long[] UnixMilliseconds(this RecordBatch batch, string name)
    {
        var column = batch.Find(name) ?? throw Absent(name);
        if (column is not TimestampArray { Data.DataType: TimestampType { Unit: var unit } } times || (times.Length > 0 && times.NullCount >= times.Length))
        {
            throw WrongType(name, column, "timestamps");
        }

        var values = unit == TimeUnit.Millisecond ? times.Values.ToArray() : System.Array.ConvertAll(times.Values.ToArray(), value
            => unit == TimeUnit.Second ? Math.Clamp(value, -1, LatestMilliseconds) * 1000 : value / (unit == TimeUnit.Microsecond ? 1000 : 1_000_000));

        // A pixel with no time takes that of the first that has one.
        for (int row = 0, known = times.NullCount > 0 ? Enumerable.Range(0, values.Length).FirstOrDefault(times.IsValid) : -1; known >= 0 && row < values.Length; row++)
        {
            values[row] = values[times.IsValid(row) ? row : known];
        }

        return values.AsSpan().ContainsAnyExceptInRange(0, LatestMilliseconds) ? throw new InvalidDataException($"a {name} is outside the years 1970 to 2199") : values;
    }

    public static bool[]? Booleans(this RecordBatch batch, string name) => batch.Find(name) switch
    {
        null => null,
        BooleanArray flags => [.. flags.Select(flag => flag == true)],
        var other => throw WrongType(name, other, "booleans"),
    };

    public static IReadOnlyList<string?>? Texts(this RecordBatch batch, string name) => batch.Find(name) switch
    {
        null => null,
        StringArray texts => texts,
        LargeStringArray texts => texts,
        var other => throw WrongType(name, other, "text"),
    };

    public static int Integer(this RecordBatch batch, string name, int most)
        => int.TryParse(batch.Metadata(name), NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value <= most
            ? value
            : throw new InvalidDataException($"the metadata '{name}' must be a whole number from 0 to {most}");

    /// <summary>A name that goes into keys, ids and every row of a product.</summary>
    public static string Name(this RecordBatch batch, string name)
        => batch.Metadata(name) is { Length: > 0 and <= 300 } text ? text : throw new InvalidDataException($"the metadata '{name}' must have 1 to 300 characters");

    public static bool Flag(this RecordBatch batch, string name, bool otherwise) => batch.Schema.Metadata.GetValueOrDefault(name) is not { } text ? otherwise
        : bool.TryParse(text, out var flag) ? flag : throw new InvalidDataException($"the metadata '{name}' must be true or false");

    private static IArrowArray? Find(this RecordBatch batch, string name) => batch.Schema.GetFieldByName(name) is null ? null
        : batch.Column(name) is var column && column.Length == batch.Length ? column : throw new InvalidDataException($"the column {name} is not as long as the batch");

    private static InvalidDataException Absent(string name) => new($"there is no column {name}");

    private static InvalidDataException WrongType(string name, IArrowArray column, string wanted) => new($"the column {name} is {column.Data.DataType.Name}, but must hold {wanted}");
}
