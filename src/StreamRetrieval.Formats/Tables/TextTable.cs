using nietras.SeparatedValues;

namespace StreamRetrieval.Formats.Tables;

/// <summary>A CSV table as people save it: any usual separator, letter case and decimal mark, a title above it, and blank rows in it.</summary>
internal sealed class TextTable
{
    private const int MostTitleLines = 50;

    private readonly string[] header;
    private readonly List<(int Line, string[] Cells)> rows = [];
    private readonly bool decimalComma;

    private TextTable(string path, string text, int linesAbove, char separator)
    {
        Path = path;
        using var reader = Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All }).FromText(text);
        reader.MoveNext();
        header = Array.ConvertAll(reader.Current[..].ToStringsArray(), ColumnName);
        var named = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        while (reader.MoveNext())
        {
            var (line, cells) = (linesAbove + reader.Current.LineNumberFrom, Array.ConvertAll(reader.Current[..].ToStringsArray(), cell => cell.Trim()));
            if (cells.All(cell => cell.Length == 0) || cells[0].StartsWith('#') || cells.Select(ColumnName).SequenceEqual(header))
            {
                continue;
            }

            rows.Add(cells.Skip(header.Length).All(cell => cell.Length == 0) && cells.Length > named / 2
                ? (line, cells)
                : throw new InvalidDataException($"line {line} has {cells.Length} cells, but the header has {header.Length}"));
        }

        decimalComma = TextNumbers.UseDecimalComma(rows.Take(2000).SelectMany(row => row.Cells), separator);
    }

    public string Path { get; }

    public int Count => rows.Count;

    /// <summary>In lower case, with underscores for spaces.</summary>
    public IReadOnlyList<string> Columns => header;

    /// <summary>The table in a file, from the first line whose column names pass the test. Null if no line does.</summary>
    public static TextTable? Find(string path, Func<IReadOnlyList<string>, bool> isHeader) =>
        TextFile.Read(path) is var text && Header(text, isHeader) is var (start, line, separator) ? new TextTable(path, text[start..], line, separator) : null;

    public static bool Has(string path, Func<IReadOnlyList<string>, bool> isHeader) => Header(TextFile.Read(path), isHeader) is not null;

    public bool Has(string column) => header.Contains(column);

    /// <exception cref="InvalidDataException">There is no such column, or there are two.</exception>
    public string[] Texts(string column)
    {
        var at = Array.IndexOf(header, column);
        return at < 0 ? throw new InvalidDataException($"it has no column {column}")
            : at != Array.LastIndexOf(header, column) ? throw new InvalidDataException($"it has two columns named {column}")
            : [.. rows.Select(row => at < row.Cells.Length ? row.Cells[at] : "")];
    }

    /// <summary>NaN for an empty cell or a usual mark of a missing value.</summary>
    /// <param name="hint">What a value outside the range suggests.</param>
    public float[] Numbers(string column, float least = float.MinValue, float most = float.MaxValue, string hint = "") => [.. Texts(column).Select((cell, row)
        => TextNumbers.Parse(cell, decimalComma) is not { } value ? throw Error(row, column, $"'{cell}' is not a number")
            : value < least || value > most ? throw Error(row, column, FormattableString.Invariant($"{cell} is outside {least} to {most}{(hint.Length > 0 ? "; " : "")}{hint}"))
            : value)];

    public DateTime[] Times(string column)
    {
        var cells = Texts(column);
        var dayFirst = TextTimes.DayComesFirst(cells);
        return [.. cells.Select((cell, row) => TextTimes.Parse(cell, dayFirst) ?? throw Error(row, column, dayFirst is null && TextTimes.Parse(cell, true) is not null
            ? $"in '{cell}' the day cannot be told from the month; write times like 2023-04-01T12:00:00Z"
            : $"'{cell}' is not a time like 2023-04-01T12:00:00Z"))];
    }

    public InvalidDataException Error(int row, string column, string what) => new($"line {rows[row].Line}, column {column}: {what}");

    private static (int Start, int Line, char Separator)? Header(string text, Func<IReadOnlyList<string>, bool> isHeader)
    {
        for (int line = 0, start = 0; line < MostTitleLines && start < text.Length; line++)
        {
            var end = text.IndexOf('\n', start) is >= 0 and var found ? found : text.Length;
            var candidate = text[start..end];
            var separator = ",;\t|".MaxBy(mark => candidate.Count(mark));
            if (isHeader(Array.ConvertAll(candidate.Split(separator), ColumnName)))
            {
                return (start, line, separator);
            }

            start = end + 1;
        }

        return null;
    }

    private static string ColumnName(string cell) => string.Join('_', cell.Trim().Trim('"', '\'', '#').ToLowerInvariant().Split([' ', '-', '\u00A0', '\n'], StringSplitOptions.RemoveEmptyEntries));
}
