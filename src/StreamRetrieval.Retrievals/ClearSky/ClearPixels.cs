using System.Numerics;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>What one cell's clear pixels say of the model's error, over one kind of surface.</summary>
/// <param name="Offset">Of skin temperature (X, in K), air temperature (Y, in K) and the logarithm of the water vapour (Z).</param>
/// <param name="Trust">From 0 to 1: how sure it is that those pixels were clear.</param>
internal readonly record struct ClearSample(int CellRow, int CellColumn, bool IsLand, Vector3 Offset, float Trust);

/// <summary>Finds the clear pixels of an image, as the warmest mode of each cell's histogram (Liou et al. 1994).</summary>
internal static class ClearPixels
{
    public const int CellLines = 16, CellColumns = 32;

    private const int FewestPixels = 12;
    private const int Bins = 64, ZeroBin = Bins / 2;

    /// <summary>The histogram's bin, in K of window brightness temperature.</summary>
    private const float LandBinK = 1.2f, SeaBinK = 0.4f;

    public static List<ClearSample> Find(PatchedBlock patched)
    {
        var (place, samples) = (patched.Block.Place, new List<ClearSample>());
        if (!place.IsImage)
        {
            return samples;
        }

        var (candidates, members, pixel) = (Screen(patched), new List<int>(), new PixelLanes<PortableLanes>(patched, AlignedMemory.ForThisThread()));
        for (var row = place.FirstLine / CellLines; row * CellLines < place.FirstLine + place.Lines; row++)
        {
            for (var column = place.FirstColumn / CellColumns; column * CellColumns < place.FirstColumn + place.Columns; column++)
            {
                foreach (var isLand in (ReadOnlySpan<bool>)[false, true])
                {
                    Collect(patched, candidates, row, column, isLand, members);
                    KeepWarmestMode(patched, members, isLand ? LandBinK : SeaBinK);
                    if (members.Count >= FewestPixels)
                    {
                        var (offset, trust) = ClearCellFit.Solve(patched, members, pixel);
                        samples.Add(new(row, column, isLand, offset, trust * Math.Min(members.Count / (8f * FewestPixels), 1)));
                    }
                }
            }
        }

        return samples;
    }

    // Tests that hold even when the skin temperature is far from the model's. A missing band passes its test.
    private static bool[] Screen(PatchedBlock patched)
    {
        var (candidates, shortwave, split) = (new bool[patched.Slots], patched.Band(BandRole.Shortwave, 3.8f), patched.Band(BandRole.Window12, 12));
        var (measured, modelled, land) = (patched[Field.WindowK], patched[Field.ClearWindowK], patched[Field.Land]);
        var (reflectance, albedo, albedoSd) = (patched[Field.Reflectance], patched[Field.Albedo], patched[Field.AlbedoSd]);
        var (shortwaveK, splitK) = (DepartureK(patched, shortwave), DepartureK(patched, split));
        foreach (var patch in patched.Patches)
        {
            for (var slot = patch.Start; slot < patch.End; slot++)
            {
                var warmth = measured[slot] - modelled[slot];

                // Near 3.9 µm water cloud is dark by night and bright by day, and thin ice is always bright. Land varies more than sea.
                var shortwaveLimitK = patch.Sun is null ? 1.5f + land[slot] : 2.5f + 7 * land[slot] - 0.5f * Math.Min(warmth, 0) * land[slot];
                candidates[slot] = warmth > -3 * patched[Field.ClearWindowSd][slot]
                    && !(reflectance[slot] > albedo[slot] + 2 * albedoSd[slot])
                    && !(Math.Abs(shortwaveK[slot] - warmth) > shortwaveLimitK)
                    && !(warmth - splitK[slot] > 1.5f + 0.15f * Math.Max(warmth, 0));
            }
        }

        return candidates;
    }

    // Measured minus modelled brightness temperature.
    private static float[] DepartureK(PatchedBlock patched, int band)
    {
        var departures = patched.NewColumn();
        for (var slot = 0; band >= 0 && slot < patched.Slots; slot += PortableLanes.Count)
        {
            var (planck, measured) = (patched.Channels[band].Planck, PortableLanes.Load(patched.Radiance(band).AsSpan(slot)));
            var difference = planck.Temperature(measured) - planck.Temperature(PortableLanes.Load(patched.Clear[band].AsSpan(slot)));
            PortableLanes.Store(PortableLanes.Select(LaneMath.IsNumber(measured), difference, float.NaN), departures.AsSpan(slot));
        }

        return departures;
    }

    private static void Collect(PatchedBlock patched, bool[] candidates, int row, int column, bool isLand, List<int> slots)
    {
        var (place, land) = (patched.Block.Place, patched[Field.Land]);
        var (top, left) = (row * CellLines - place.FirstLine, column * CellColumns - place.FirstColumn);
        slots.Clear();
        for (var line = Math.Max(top, 0); line < Math.Min(top + CellLines, place.Lines); line++)
        {
            foreach (var slot in patched.SlotOfPixel.AsSpan((line * place.Columns + Math.Max(left, 0))..(line * place.Columns + Math.Min(left + CellColumns, place.Columns))))
            {
                if (candidates[slot] && land[slot] == (isLand ? 1 : 0))
                {
                    slots.Add(slot);
                }
            }
        }
    }

    private static void KeepWarmestMode(PatchedBlock patched, List<int> slots, float binK)
    {
        var (measured, modelled, counts) = (patched[Field.WindowK], patched[Field.ClearWindowK], new int[Bins]);
        slots.ForEach(slot => counts[Bin(slot)]++);

        // Walk down from the warm end, to the first peak that is not a stray.
        var (mode, enough) = (Bins - 2, Math.Max(FewestPixels, slots.Count / 8));
        while (mode > 1 && (Around(mode) < enough || Around(mode - 1) > Around(mode)))
        {
            mode--;
        }

        slots.RemoveAll(slot => Math.Abs(Bin(slot) - mode) > 1);

        int Bin(int slot) => (int)Math.Clamp(ZeroBin + (measured[slot] - modelled[slot]) / binK, 0, Bins - 1);
        int Around(int bin) => counts[bin - 1] + counts[bin] + counts[bin + 1];
    }
}
