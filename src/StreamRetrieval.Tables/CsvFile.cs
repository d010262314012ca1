using System.Globalization;
using System.IO.Compression;
using nietras.SeparatedValues;

namespace StreamRetrieval.Tables;

/// <summary>One row of a reference file.</summary>
internal sealed record CsvRow(IReadOnlyDictionary<string, int> Columns, string[] Cells)
{
    public string Text(string column) => Cells[Columns[column]];

    public float this[string column] => float.Parse(Text(column), CultureInfo.InvariantCulture);
}

/// <summary>Reads the reference data, which are plain CSV, gzipped or not.</summary>
internal static class CsvFile
{
    public static IEnumerable<CsvRow> Read(string path)
    {
        Stream file = File.OpenRead(path);
        using var reader = Sep.New(',').Reader().From(path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        var columns = reader.Header.ColNames.Index().ToDictionary(column => column.Item, column => column.Index);
        while (reader.MoveNext())
        {
            yield return new CsvRow(columns, reader.Current[..].ToStringsArray());
        }
    }
}
