using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>Measures each band's noise and striping in the image itself, because instruments age, and some run too warm.</summary>
/// <remarks>
/// Noise shows in the second difference from line to line. So does the scene's own texture, but another window band shows that too,
/// and it is taken out by regression. Of what is left, the quietest quarter of the block counts.
/// </remarks>
internal static class NoiseSurvey
{
    private const int TileColumns = 32, EveryNthColumn = 4, FewestTiles = 4, FewestLines = 8;

    /// <summary>More than this many times the nominal noise is taken to be texture after all.</summary>
    private const float MostExcess = 8;

    /// <summary>In radiance, for each channel. It is never less than the nominal noise, which is all that a table can have.</summary>
    public static float[] Measure(PatchedBlock patched)
    {
        var (place, channels) = (patched.Block.Place, patched.Channels);
        var noise = Array.ConvertAll(channels, channel => channel.NoiseRadiance);
        int[] windows = [.. Enumerable.Range(0, channels.Length).Where(band => channels[band].IsWindow).OrderBy(band => Math.Abs(channels[band].WavelengthUm - 10.5f))];
        if (!place.IsImage || place.Lines < FewestLines || place.Columns < FewestTiles * TileColumns || windows.Length < 2)
        {
            return noise;
        }

        var tiles = place.Columns / TileColumns;
        var curvatures = Enumerable.Range(0, channels.Length).Select(band => Curvatures(patched, band, tiles)).ToArray();
        for (var band = 0; band < channels.Length; band++)
        {
            // Sunlight gives the 3.9 µm bands a texture of their own.
            if (channels[band].Role != BandRole.Shortwave || patched.Patches.All(patch => patch.Sun is null))
            {
                var measured = Quietest(curvatures[band], curvatures[band == windows[0] ? windows[1] : windows[0]], tiles);
                noise[band] = measured > noise[band] ? Math.Min(measured, MostExcess * noise[band]) : noise[band];
            }
        }

        return noise;
    }

    // Tile by tile.
    private static float[] Curvatures(PatchedBlock patched, int band, int tiles)
    {
        var (place, radiance, slots) = (patched.Block.Place, patched.Radiance(band), patched.SlotOfPixel);
        var (values, next) = (new float[tiles * TileColumns / EveryNthColumn * (place.Lines - 2)], 0);
        for (var column = 0; column < tiles * TileColumns; column += EveryNthColumn)
        {
            var (above, here) = (radiance[slots[column]], radiance[slots[place.Columns + column]]);
            for (var line = 2; line < place.Lines; line++)
            {
                var below = radiance[slots[line * place.Columns + column]];
                (values[next++], above, here) = (above - 2 * here + below, here, below);
            }
        }

        return values;
    }

    // NaN if too few tiles are whole.
    private static float Quietest(float[] band, float[] guide, int tiles)
    {
        var (variances, size) = (new List<float>(tiles), band.Length / tiles);
        for (var start = 0; start < band.Length; start += size)
        {
            float own = 0, shared = 0, guides = 1e-20f;
            for (var i = start; i < start + size; i++)
            {
                (own, shared, guides) = (own + band[i] * band[i], shared + band[i] * guide[i], guides + guide[i] * guide[i]);
            }

            // The second difference of white noise has six times its variance.
            if ((own - shared * shared / guides) / (6 * size) is >= 0 and var variance)
            {
                variances.Add(variance);
            }
        }

        variances.Sort();
        return variances.Count < FewestTiles ? float.NaN : MathF.Sqrt(variances[variances.Count / 4]);
    }
}
