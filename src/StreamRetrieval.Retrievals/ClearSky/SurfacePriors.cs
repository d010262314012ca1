using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>What is expected of the ground and the air under each pixel, before any radiance is looked at.</summary>
internal static class SurfacePriors
{
    // Land is colder than the air at night, and warmer in proportion to the sunshine.
    private const float NightCoolingK = 2, SunWarmingK = 16;

    private const float SeaIceK = 272;

    public static void Set<T>(PatchedBlock patched)
        where T : unmanaged, ILanes<T>
    {
        var (block, geometry, pixels) = (patched.Block, patched.Block.Geometry, new PixelLanes<T>(patched, AlignedMemory.ForThisThread()));
        var (latitude, view) = (BySlot(geometry.Latitude), BySlot(geometry.ViewZenith));
        var (sun, azimuth) = (BySlot(geometry.SolarZenith), BySlot(geometry.RelativeAzimuth));
        MeasurementLoader.BySlot(patched, block.SkinK, patched[Field.SkinK]);
        MeasurementLoader.BySlot(patched, block.Frozen is null ? null : Array.ConvertAll(block.Frozen, isFrozen => isFrozen ? 1f : 0), patched[Field.Frozen]);
        MeasurementLoader.BySlot(patched, patched.Reflective is { } solar ? block.Reflectance[solar.Band] : null, patched[Field.Reflectance]);
        foreach (var patch in patched.Patches)
        {
            for (var slot = patch.Start; slot < patch.End; slot += T.Count)
            {
                pixels.Load(slot, through: Field.Reflectance);
                var cosView = CosDegrees(T.Load(view.AsSpan(slot)));
                var north = T.Load(latitude.AsSpan(slot)) - patch.Air.Key.Latitude;
                pixels.Store(Field.CosSun, slot, patch.Sun is null ? -1f : CosDegrees(T.Load(sun.AsSpan(slot))));
                pixels.Store(Field.Slant, slot, -Log(cosView * patch.Air.Secant));
                pixels.Store(Field.AirK, slot, north * patch.Air.WarmingPerDegree);
                pixels.Store(Field.AirSd, slot, patch.Air.Errors.TemperatureK);
                pixels.Store(Field.Moisture, slot, north * patch.Air.MoisteningPerDegree);
                pixels.Store(Field.MoistureSd, slot, patch.Air.Errors.LogMoisture);
                SetSkin(pixels, slot, patch.Air, north);
                if (patch.Sun is null)
                {
                    pixels.Store(Field.Reflectance, slot, float.NaN);
                }
                else
                {
                    SunlitSurface.Set(patched, pixels, slot, cosView, T.Load(azimuth.AsSpan(slot)));
                }
            }
        }

        float[] BySlot(float[] byPixel) => MeasurementLoader.BySlot(patched, byPixel, patched.NewColumn());
    }

    private static void SetSkin<T>(PixelLanes<T> pixels, int slot, PatchAir air, T north)
        where T : unmanaged, ILanes<T>
    {
        var airK = T.Fma(north, air.GroundWarmingPerDegree, air.Levels.TemperatureK.Value[0]);
        var landK = T.Fma(T.Max(pixels[Field.CosSun], 0f), SunWarmingK, airK - NightCoolingK);

        // Open water stays within a few kelvin of its climate, whatever the air does. Where it may be frozen, it follows the air.
        var (latitude, day) = (air.Key.Latitude, air.Key.Date.DayOfYear);
        var waterK = T.Fma(north, Climatology.SeaSurfaceK(latitude + 0.5f, day) - Climatology.SeaSurfaceK(latitude - 0.5f, day), Climatology.SeaSurfaceK(latitude, day));
        waterK = air.Key.Profile is null ? waterK : Lerp(waterK, T.Max(airK + 1f, SeaIceK), 0.7f);
        var frozen = Ramp(waterK, SeaIceK + 3, SeaIceK);
        var seaK = Lerp(waterK, T.Min(waterK, airK + 3f), frozen);
        var seaSd = Lerp<T>(air.Errors.SeaSkinK, air.Errors.LandSkinK, frozen);

        T land = pixels[Field.Land], given = pixels[Field.SkinK];
        var isGiven = (given > 150f) & (given < 400f);
        var guessedSd = T.Sqrt(Square(Lerp(seaSd, air.Errors.LandSkinK, land)) + land * (1f - land) * Square(landK - seaK));
        pixels.Store(Field.SkinK, slot, T.Select(isGiven, given, Lerp(seaK, landK, land)));
        pixels.Store(Field.SkinSd, slot, T.Select(isGiven, Lerp<T>(air.Errors.GivenSkinK.Sea, air.Errors.GivenSkinK.Land, land), guessedSd));
    }
}
