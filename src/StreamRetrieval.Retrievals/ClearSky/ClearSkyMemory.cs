using System.Numerics;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>The correction at one corner of a cell, over one kind of surface.</summary>
/// <param name="Offset">As in <see cref="ClearSample"/>.</param>
/// <param name="Known">From 0 to 1: the share of the model's error that the nearby clear pixels remove.</param>
/// <param name="SkinScatter">The variance of their skin temperatures about the offset.</param>
internal readonly record struct ClearNode(Vector3 Offset, float Known, float SkinScatter);

/// <summary>The clear pixels seen so far in one scene, and the correction that they give nearby (as in Mitchell et al. 2006).</summary>
/// <remarks>
/// A corner of a cell is worked out once, when a block first touches it, and later blocks reuse it. So the correction is continuous
/// across blocks, and never waits for a later one. Where no clear pixel is near, it fades to none.
/// </remarks>
internal sealed class ClearSkyMemory
{
    private const int KeptPerColumn = 12, ColumnsSearched = 10;

    /// <summary>The distance in pixels over which a sample's weight falls by e, and how far skin temperature varies within it.</summary>
    private static readonly (float Reach, float ScatterK) Sea = (90, 1), Land = (45, 5);

    /// <summary>The weight of the model itself, against 1 for a sure sample at no distance.</summary>
    private const float ModelWeight = 0.15f;

    private readonly Dictionary<(int Column, bool IsLand), Queue<ClearSample>> samples = [];
    private readonly Dictionary<(int Row, int Column), (ClearNode Sea, ClearNode Land)> nodes = [];

    /// <summary>Takes in a block's samples, and gives its correction: null for a table. Blocks must come in their scene's order.</summary>
    public ClearSkyCorrection? Correct(BlockPlace place, IEnumerable<ClearSample> found, bool isRepeat = false)
    {
        if (!place.IsImage || place.Pixels == 0)
        {
            return null;
        }

        var (top, left) = (place.FirstLine / ClearPixels.CellLines, place.FirstColumn / ClearPixels.CellColumns);
        var rows = (place.FirstLine + place.Lines - 1) / ClearPixels.CellLines - top + 2;
        var columns = (place.FirstColumn + place.Columns - 1) / ClearPixels.CellColumns - left + 2;
        if (!isRepeat)
        {
            Remember(found);
            foreach (var passed in nodes.Keys.Where(node => node.Row < top).ToList())
            {
                nodes.Remove(passed);
            }
        }

        var corners = new (ClearNode Sea, ClearNode Land)[rows, columns];
        for (var i = 0; i < corners.Length; i++)
        {
            var (row, column) = (top + i / columns, left + i % columns);
            if (!nodes.TryGetValue((row, column), out var node))
            {
                node = (Estimate(row, column, isLand: false), Estimate(row, column, isLand: true));
            }

            corners[i / columns, i % columns] = isRepeat ? node : nodes[(row, column)] = node;
        }

        return new ClearSkyCorrection(top, left, corners);
    }

    private void Remember(IEnumerable<ClearSample> found)
    {
        foreach (var sample in found.Where(sample => sample.Trust > 0.02f))
        {
            if (!samples.TryGetValue((sample.CellColumn, sample.IsLand), out var column))
            {
                samples[(sample.CellColumn, sample.IsLand)] = column = new();
            }

            column.Enqueue(sample);
            if (column.Count > KeptPerColumn)
            {
                column.Dequeue();
            }
        }
    }

    private ClearNode Estimate(int row, int column, bool isLand)
    {
        var (reach, scatterK) = isLand ? Land : Sea;
        Span<(Vector3 Offset, float Weight)> near = stackalloc (Vector3, float)[2 * ColumnsSearched * KeptPerColumn];
        var count = 0;
        for (var cell = column - ColumnsSearched; cell < column + ColumnsSearched; cell++)
        {
            foreach (var sample in samples.GetValueOrDefault((cell, isLand)) ?? [])
            {
                var distance = new Vector2((sample.CellRow + 0.5f - row) * ClearPixels.CellLines, (cell + 0.5f - column) * ClearPixels.CellColumns).Length();
                near[count++] = (sample.Offset, sample.Trust * MathF.Exp(-Math.Min(distance / reach, 40)));
            }
        }

        // Cloud that slipped through is colder than its clear neighbours, so each round takes weight from the cold samples.
        var (node, skinK) = (default(ClearNode), float.NegativeInfinity);
        for (var round = 0; round < 3 && count > 0; round++)
        {
            var (sum, squares, total) = (Vector3.Zero, 0f, 1e-20f);
            foreach (var (offset, nearness) in near[..count])
            {
                var cold = Math.Max(skinK - offset.X, 0) / (1.5f * scatterK);
                var weight = nearness / (1 + cold * cold * cold * cold);
                (sum, squares, total) = (sum + weight * offset, squares + weight * offset.X * offset.X, total + weight);
            }

            skinK = sum.X / total;
            var known = total / (total + ModelWeight);
            node = new(sum / total * known, known, known * (scatterK * scatterK + Math.Max(squares / total - skinK * skinK, 0)));
        }

        return node;
    }
}
