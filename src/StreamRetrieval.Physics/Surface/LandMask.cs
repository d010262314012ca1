namespace StreamRetrieval.Physics.Surface;

internal enum SurfaceKind : byte
{
    Sea,

    /// <summary>So near the shore that a pixel may see either.</summary>
    Coast,
    Land,
}

/// <summary>Natural Earth's 1:10 million land, in cells of two arc minutes. Lakes count as land.</summary>
/// <remarks>The cells are numbered along each row from 180° W, south first, and stored as runs of one kind.</remarks>
internal static class LandMask
{
    public const int CellsPerDegree = 30;
    public const int Rows = 180 * CellsPerDegree, Columns = 360 * CellsPerDegree;

    private static readonly (int[] Ends, SurfaceKind[] Kinds) Runs = Read();

    public static void Classify(ReadOnlySpan<float> latitude, ReadOnlySpan<float> longitude, Span<SurfaceKind> kinds)
    {
        var (from, to, kind) = (0, 0, SurfaceKind.Sea);
        for (var i = 0; i < kinds.Length; i++)
        {
            var row = Math.Clamp((int)((latitude[i] + 90) * CellsPerDegree), 0, Rows - 1);
            var cell = row * Columns + (int)((longitude[i] + 540) * CellsPerDegree) % Columns;
            if (cell < from || cell >= to)
            {
                var found = Array.BinarySearch(Runs.Ends, cell);
                var run = found >= 0 ? found + 1 : ~found;
                (from, to, kind) = (run > 0 ? Runs.Ends[run - 1] : 0, Runs.Ends[run], Runs.Kinds[run]);
            }

            kinds[i] = kind;
        }
    }

    private static (int[], SurfaceKind[]) Read()
    {
        var tables = TableFile.ReadEmbedded("land");
        var end = 0;
        return (Array.ConvertAll(tables["lengths"], length => end += (int)length), Array.ConvertAll(tables["kinds"], kind => (SurfaceKind)kind));
    }
}
