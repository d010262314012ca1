using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>Copies a block's measurements into its slots, as radiances, and flags what is wrong with them.</summary>
internal static class MeasurementLoader
{
    private const float SlantZenith = 70, TwilightZenith = 80;

    public static void Load<T>(PatchedBlock patched)
        where T : unmanaged, ILanes<T>
    {
        var block = patched.Block;
        for (var band = 0; band < patched.Channels.Length; band++)
        {
            var (planck, radiance) = (patched.Channels[band].Planck, patched.Radiance(band));
            BySlot(patched, block.BrightnessK[patched.Channels[band].Band], radiance);
            foreach (var patch in patched.Patches.Where(patch => patch.Window == band))
            {
                Array.Copy(radiance, patch.Start, patched[Field.WindowK], patch.Start, VectorWidth.Padded(patch.Count));
            }

            for (var slot = 0; slot < patched.Slots; slot += T.Count)
            {
                var kelvin = T.Load(radiance.AsSpan(slot));
                var plausible = (kelvin > PatchSorter.ColdestK) & (kelvin < PatchSorter.HottestK);
                T.Store(T.Select(plausible, planck.Radiance(T.Select(plausible, kelvin, 250f), out _), float.NaN), radiance.AsSpan(slot));
                patched.Flag(slot, ~plausible, Quality.MissingBand);
            }
        }

        LoadSurface(patched);
        Flag(patched);
    }

    /// <summary>Puts values by pixel in the order of the slots. With no values, every slot gets NaN.</summary>
    public static float[] BySlot(PatchedBlock patched, float[]? byPixel, float[] bySlot)
    {
        bySlot.AsSpan(0, byPixel is null ? patched.Slots : 0).Fill(float.NaN);
        return byPixel is null ? bySlot : patched.BySlot.Take(byPixel, bySlot);
    }

    private static void LoadSurface(PatchedBlock patched)
    {
        var (block, land) = (patched.Block, patched[Field.Land]);
        var kinds = new SurfaceKind[block.Place.Pixels];
        LandMask.Classify(block.Geometry.Latitude, block.Geometry.Longitude, kinds);
        var (pixels, given) = (patched.PixelOfSlot, block.Surface);
        for (var slot = 0; slot < pixels.Length; slot++)
        {
            land[slot] = (given?[pixels[slot]] ?? kinds[pixels[slot]]) switch { SurfaceKind.Sea => 0, SurfaceKind.Land => 1, _ => 0.5f };
        }
    }

    private static void Flag(PatchedBlock patched)
    {
        var (block, quality, pixels) = (patched.Block, patched.Quality, patched.PixelOfSlot);
        for (var slot = 0; slot < pixels.Length; slot++)
        {
            var pixel = pixels[slot];
            quality[slot] |= (block.Suspect?[pixel] == true ? Quality.SuspectInput : 0)
                | (block.Geometry.ViewZenith[pixel] > SlantZenith ? Quality.SlantView : 0)
                | (block.Geometry.SolarZenith[pixel] is > TwilightZenith and < PatchSorter.NightZenith ? Quality.Twilight : 0);
        }

        foreach (var patch in patched.Patches.Where(patch => patch.Air.Errors == AirErrors.Climatology))
        {
            for (var slot = patch.Start; slot < patch.End; slot++)
            {
                quality[slot] |= Quality.Climatology;
            }
        }

        var firstUnusable = patched.Patches is [.., var last] ? last.Start + VectorWidth.Padded(last.Count) : 0;
        for (var slot = firstUnusable; slot < pixels.Length; slot++)
        {
            var tooSlant = block.Geometry.ViewZenith[pixels[slot]] is > PatchSorter.LargestViewZenith and <= 90;
            quality[slot] = tooSlant ? Quality.SlantView : Quality.NoData;
            patched[Field.WindowK][slot] = patched[Field.ClearWindowK][slot] = patched[Field.ClearWindowSd][slot] = float.NaN;
        }
    }
}
