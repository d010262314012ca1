using System.Numerics;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>The scene's correction for one block, at the corners of its cells.</summary>
internal sealed class ClearSkyCorrection(int topRow, int leftColumn, (ClearNode Sea, ClearNode Land)[,] corners)
{
    /// <summary>Clear pixels show the lower air only, so this share of its variance stays however many there are.</summary>
    private const float AirLeft = 0.5f;

    /// <summary>Moves each pixel's expected ground and air, and narrows their errors.</summary>
    public void Apply(PatchedBlock patched)
    {
        var place = patched.Block.Place;
        var (skin, skinSd, land) = (patched[Field.SkinK], patched[Field.SkinSd], patched[Field.Land]);
        var (air, airSd, moisture, moistureSd) = (patched[Field.AirK], patched[Field.AirSd], patched[Field.Moisture], patched[Field.MoistureSd]);
        var (span, left, right) = ((Line: -1, Cell: -1), default(Blends), default(Blends));
        foreach (var patch in patched.Patches)
        {
            for (var slot = patch.Start; slot < patch.Start + VectorWidth.Padded(patch.Count); slot++)
            {
                var (line, column) = Math.DivRem(patched.PixelOfSlot[slot], place.Columns);
                var (cell, within) = Math.DivRem(place.FirstColumn + column, ClearPixels.CellColumns);
                if (span != (line, cell))
                {
                    (span, left, right) = ((line, cell), OnEdge(place.FirstLine + line, cell), OnEdge(place.FirstLine + line, cell + 1));
                }

                var across = within / (float)ClearPixels.CellColumns;
                var (sea, ground) = (left.Sea.Towards(right.Sea, across), left.Land.Towards(right.Land, across));
                var (own, scatter) = (Vector4.Lerp(sea.Offset, ground.Offset, land[slot]), float.Lerp(sea.Scatter, ground.Scatter, land[slot]));

                // On a coast most of the error is that of not knowing which surface is seen.
                var narrowing = land[slot] is 0 or 1 ? own.W : own.W / 3;
                skin[slot] += own.X;
                skinSd[slot] = MathF.Sqrt(skinSd[slot] * skinSd[slot] * (1 - narrowing) + Math.Min(scatter, skinSd[slot] * skinSd[slot]));

                // The air does not stop at the shore, so both surfaces' samples count for it.
                var known = Math.Max(sea.Offset.W, ground.Offset.W);
                var shared = (sea.Offset + ground.Offset) * (known / (sea.Offset.W + ground.Offset.W + 1e-6f));
                var kept = MathF.Sqrt(1 - (1 - AirLeft) * known);
                (air[slot], airSd[slot]) = (air[slot] + shared.Y, airSd[slot] * kept);
                (moisture[slot], moistureSd[slot]) = (moisture[slot] + shared.Z, moistureSd[slot] * kept);
                patched.Quality[slot] |= own.W < 0.5f ? Quality.UncorrectedClearSky : 0;
            }
        }
    }

    // Where a line crosses the left edge of a cell.
    private Blends OnEdge(int line, int cell)
    {
        var (row, down) = (line / ClearPixels.CellLines - topRow, line % ClearPixels.CellLines / (float)ClearPixels.CellLines);
        var (above, below) = (corners[row, cell - leftColumn], corners[row + 1, cell - leftColumn]);
        return new(Blend.Of(above.Sea).Towards(Blend.Of(below.Sea), down), Blend.Of(above.Land).Towards(Blend.Of(below.Land), down));
    }

    private readonly record struct Blends(Blend Sea, Blend Land);

    /// <summary>A weighted mean of nodes, with <see cref="ClearNode.Known"/> as the offset's W.</summary>
    private readonly record struct Blend(Vector4 Offset, float Scatter)
    {
        public static Blend Of(ClearNode node) => new(new(node.Offset, node.Known), node.SkinScatter);

        public Blend Towards(Blend other, float share) => new(Vector4.Lerp(Offset, other.Offset, share), float.Lerp(Scatter, other.Scatter, share));
    }
}
