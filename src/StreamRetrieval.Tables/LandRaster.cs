using System.Text.Json;
using StreamRetrieval.Physics.Surface;

namespace StreamRetrieval.Tables;

/// <summary>Paints the land polygons of a TopoJSON file into the cells of the <see cref="LandMask"/>.</summary>
internal static class LandRaster
{
    public static Dictionary<string, float[]> Build(string topologyPath)
    {
        using var topology = JsonDocument.Parse(File.ReadAllBytes(topologyPath));
        var land = Paint(Rings(topology.RootElement));
        var (lengths, kinds) = (new List<float>(), new List<float>());
        for (var row = 0; row < LandMask.Rows; row++)
        {
            for (var column = 0; column < LandMask.Columns; column++)
            {
                var kind = (float)Kind(land, row, column);
                if (column == 0 || kind != kinds[^1])
                {
                    lengths.Add(0);
                    kinds.Add(kind);
                }

                lengths[^1]++;
            }
        }

        return new() { ["lengths"] = [.. lengths], ["kinds"] = [.. kinds] };
    }

    private static SurfaceKind Kind(bool[,] land, int row, int column)
    {
        var around = 0;
        for (var i = 0; i < 9; i++)
        {
            around += land[Math.Clamp(row + i / 3 - 1, 0, LandMask.Rows - 1), (column + i % 3 - 1 + LandMask.Columns) % LandMask.Columns] ? 1 : 0;
        }

        return around switch { 0 => SurfaceKind.Sea, 9 => SurfaceKind.Land, _ => SurfaceKind.Coast };
    }

    // The North Pole is sea, so a cell is land if its meridian crosses an odd number of shores on the way there.
    // Counting along meridians needs no special case for the date line or for Antarctica.
    private static bool[,] Paint(IEnumerable<List<(double X, double Y)>> rings)
    {
        var land = new bool[LandMask.Rows, LandMask.Columns];
        foreach (var (from, next) in rings.SelectMany(ring => ring.Zip(ring.Skip(1))))
        {
            var to = (X: from.X + Math.IEEERemainder(next.X - from.X, LandMask.Columns), next.Y);
            for (var column = (int)Math.Ceiling(Math.Min(from.X, to.X) - 0.5); column + 0.5 < Math.Max(from.X, to.X); column++)
            {
                var row = (int)Math.Floor(from.Y + (to.Y - from.Y) * (column + 0.5 - from.X) / (to.X - from.X) - 0.5);
                if (row >= 0)
                {
                    land[row, (column + LandMask.Columns) % LandMask.Columns] ^= true;
                }
            }
        }

        for (var row = LandMask.Rows - 2; row >= 0; row--)
        {
            for (var column = 0; column < LandMask.Columns; column++)
            {
                land[row, column] ^= land[row + 1, column];
            }
        }

        return land;
    }

    // Each arc is a piece of shore, as steps on an integer grid. They come out in units of cells.
    private static IEnumerable<List<(double X, double Y)>> Rings(JsonElement topology)
    {
        var transform = topology.GetProperty("transform");
        var (scale, origin) = (transform.GetProperty("scale"), transform.GetProperty("translate"));
        foreach (var arc in topology.GetProperty("arcs").EnumerateArray())
        {
            var (x, y, points) = (0, 0, new List<(double, double)>());
            foreach (var step in arc.EnumerateArray())
            {
                (x, y) = (x + step[0].GetInt32(), y + step[1].GetInt32());
                points.Add((
                    (x * scale[0].GetDouble() + origin[0].GetDouble() + 180) * LandMask.CellsPerDegree,
                    (y * scale[1].GetDouble() + origin[1].GetDouble() + 90) * LandMask.CellsPerDegree));
            }

            yield return points;
        }
    }
}
