using System.Globalization;

namespace StreamRetrieval.Testing;

/// <summary>Real files and reference values, which the repository does not hold.</summary>
internal static class ReferenceData
{
    public const string Variable = "STREAMRETRIEVAL_TEST_DATA";

    public static string? Root { get; } = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } root ? root : null;

    public static string? SkipReason => Root is null ? $"Set {Variable} to the folder of reference data." : null;

    public static string DayScan => At("satellite/abi-g17-california-day-20191027");

    public static string NightScan => At("satellite/abi-g17-california-night-20191201");

    public static string At(string path) => Path.GetFullPath(Path.Combine(Root!, path));

    /// <summary>A CSV file with no quoting.</summary>
    public static List<Row> Csv(string path)
    {
        var lines = File.ReadAllLines(path);
        var columns = lines[0].Split(',').Index().ToDictionary(column => column.Item, column => column.Index);
        return [.. lines.Skip(1).Select(line => new Row(columns, line.Split(',')))];
    }
}

internal sealed record Row(Dictionary<string, int> Columns, string[] Cells)
{
    public string Text(string column) => Cells[Columns[column]];

    public double this[string column] => Text(column) is "" ? double.NaN : double.Parse(Text(column), CultureInfo.InvariantCulture);
}

internal sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = ReferenceData.SkipReason;
}

internal sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = ReferenceData.SkipReason;
}
