using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>A format with one header and then one record for each line, all of one length.</summary>
internal abstract class RecordFormat(int recordBytes, int columns)
{
    /// <summary>In a line's quality word: do not use, not calibrated, not located.</summary>
    protected const int Unusable = 1 << 31, Uncalibrated = 1 << 28, Unlocated = 1 << 27;

    private const int LinesAtOnce = 128;

    private static readonly RecordFormat[] All = [new NoaaHirs(), new AappAvhrr(), AappLevel1c.Microwave, AappLevel1c.Hirs];

    protected int Columns => columns;

    protected virtual bool IsImage => true;

    /// <summary>Null if the file starts as none of these formats, in either byte order.</summary>
    public static SingleSwath? Describe(string path)
    {
        var head = InputFile.Head(path, FileKinds.HeadBytes);
        return (from format in All
                from header in new Record[] { new(head, false), new(head, true) }
                let found = head.Length == FileKinds.HeadBytes ? format.Identify(header) : null
                where found is not null
                select new SingleSwath(path, found.Value.Sensor, found.Value.Start, report => format.Open(path, header, found.Value, report)) { IsWhole = format.Holds(path, found.Value.Lines) }).FirstOrDefault();
    }

    /// <summary>Null if this is not such a header.</summary>
    protected abstract (string Sensor, DateTime Start, int Lines)? Identify(Record header);

    protected abstract DateTime? TimeOf(Record line);

    /// <summary>Fills one line of a piece, whose values start as NaN.</summary>
    /// <param name="first">The line's first pixel in it.</param>
    protected abstract void Decode(Record header, Record line, Sensor sensor, SwathLines piece, int first);

    /// <summary>A band of a piece, made when it is first asked for.</summary>
    protected static float[] Band(Dictionary<string, float[]> bands, string name, SwathLines piece) => bands.TryGetValue(name, out var values) ? values : bands[name] = Blank(piece.Suspect.Length);

    private static float[] Blank(int count) => [.. Enumerable.Repeat(float.NaN, count)];

    private bool Holds(string path, int lines)
    {
        using var file = InputFile.Open(path);
        return file.Length / recordBytes > lines && file.Length % recordBytes == 0;
    }

    private Swath Open(string path, Record header, (string Sensor, DateTime Start, int Lines) found, IInputReport report)
    {
        using var file = InputFile.Open(path);
        var lines = (int)Math.Min(file.Length / recordBytes - 1, int.MaxValue);
        if (lines < found.Lines || file.Length % recordBytes != 0)
        {
            report.Failed(path, $"it is cut short: it has {Math.Max(lines, 0)} whole lines of {found.Lines}, and those are used");
        }

        return new(path, found.Sensor, found.Start, lines, columns, sensor => Read(path, header, sensor, found.Start, lines)) { IsImage = IsImage };
    }

    private IEnumerable<SwathLines> Read(string path, Record header, Sensor sensor, DateTime start, int lines)
    {
        using var file = InputFile.Open(path);
        foreach (var (first, count) in Swath.Pieces(lines, LinesAtOnce))
        {
            var pixels = count * columns;
            var piece = new SwathLines(first, [.. Enumerable.Repeat(start, count)], new PixelGeometry(Blank(pixels), Blank(pixels), Blank(pixels), Blank(pixels), Blank(pixels)));
            for (var line = 0; line < count; line++)
            {
                // A line that was lost still has a record, but no time.
                var record = header with { Bytes = file.ReadAt((first + line + 1L) * recordBytes, recordBytes) };
                if (TimeOf(record) is { } time)
                {
                    piece.Times[line] = time;
                    Decode(header, record, sensor, piece, line * columns);
                }
            }

            yield return piece;
        }
    }
}
