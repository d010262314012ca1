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
        foreach (var patch in patched.Patches)
        {
            for (var slot = patch.Start; slot < patch.Start + VectorWidth.Padded(patch.Count); slot++)
            {
                var (line, column) = Math.DivRem(patched.PixelOfSlot[slot], place.Columns);
                var (sea, ground) = At(place.FirstLine + line, place.FirstColumn + column);
                var (own, scatter) = (Vector4.Lerp(sea.Offset, ground.Offset, land[slot]), float.Lerp(sea.Scatter, ground.Scatter, land[slot]));

                // On a coast most of the error is that of not knowing which surface is seen.
                var narrowing = land[slot] is 0 or 1 ? own.W : own.W / 3;
                skin[slot] += own.X;
                skinSd[slot] = MathF.Sqrt(skinSd[slot] * skinSd[slot] * (1 - narrowing) + Math.Min(scatter, skinSd[slot] * skinSd[slot]));

                // The air does not stop at the shore, so both surfaces' samples count for it.
                var known = Math.Max(sea.Offset.W, ground.Offset.W);
                var shared = (sea.Offset + ground.Offset) * (known / (sea.Offset.W + ground.Offset.W + 1e-6f));
                var left = MathF.Sqrt(1 - (1 - AirLeft) * known);
                (air[slot], airSd[slot]) = (air[slot] + shared.Y, airSd[slot] * left);
                (moisture[slot], moistureSd[slot]) = (moisture[slot] + shared.Z, moistureSd[slot] * left);
                patched.Quality[slot] |= own.W < 0.5f ? Quality.UncorrectedClearSky : 0;
            }
        }
    }

    private (Blend Sea, Blend Land) At(int line, int column)
    {
        var (row, cell) = (line / ClearPixels.CellLines - topRow, column / ClearPixels.CellColumns - leftColumn);
        var (down, across) = (line % ClearPixels.CellLines / (float)ClearPixels.CellLines, column % ClearPixels.CellColumns / (float)ClearPixels.CellColumns);
        var (sea, land) = (default(Blend), default(Blend));
        for (var corner = 0; corner < 4; corner++)
        {
            var weight = (corner < 2 ? 1 - down : down) * (corner % 2 == 0 ? 1 - across : across);
            ref var node = ref corners[row + corner / 2, cell + corner % 2];
            sea.Add(in node.Sea, weight);
            land.Add(in node.Land, weight);
        }

        return (sea, land);
    }

    /// <summary>A weighted sum of nodes, with <see cref="ClearNode.Known"/> as the offset's W.</summary>
    private struct Blend
    {
        public Vector4 Offset;
        public float Scatter;

        public void Add(in ClearNode node, float weight) => (Offset, Scatter) = (Offset + new Vector4(node.Offset, node.Known) * weight, Scatter + node.SkinScatter * weight);
    }
}
