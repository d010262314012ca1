using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Methods.Liou1994;

/// <summary>Liou et al. (1994): the temperature at which a cirrus cloud's 3.7 and 10.9 µm emissivities agree with its crystals' size.</summary>
/// <param name="thicknessM">Of the cloud.</param>
internal sealed class Liou1994Method(float thicknessM) : PublishedMethod("liou1994")
{
    public static readonly Quantity ShortwaveEmissivity = new("emissivity_37", "1", "The cloud's emissivity near 3.7 µm, along the line of sight.");
    public static readonly Quantity Width = new("crystal_width_um", "µm", "The paper's mean effective size: the area-weighted width of the crystals.");
    public static readonly Quantity Sunlight = new("reflectance_37", "1", "The cloud's reflectance near 3.7 µm, whose sunlight was taken away. Null at night.");
    public static readonly Quantity FromHistogram = new("clear_from_histogram", "1", "1 if the clear radiances are the histogram's peak, and 0 if it had none and they are the model's.");

    private static readonly Quantity[] Columns = [.. CloudPlace.Columns, ShortwaveEmissivity, Quantities.OpticalDepth, Width, Quantities.Diameter, Sunlight, FromHistogram];

    public override string? Lacks(PatchedBlock patched) => BandNeed.Unmet(patched.Channels, BandNeed.Shortwave, BandNeed.Window11)
        ?? (patched.Reflective is null && patched.Patches.Any(patch => patch.Sun is not null) ? "a band near 0.63 µm by day" : null);

    public override SceneFollower Begin()
    {
        // Sea and land, by night and by day, each have a clear sky of their own.
        ClearHistogram[] histograms = [new(), new(), new(), new()];
        return (patched, isNew) =>
        {
            int[] bands = [BandNeed.Shortwave.In(patched.Channels), BandNeed.Window11.In(patched.Channels)];
            if (bands.Contains(-1))
            {
                return () => Blank(patched, Columns);
            }

            var (sight, answer) = (new PixelSightline(patched), Blank(patched, Columns));
            foreach (var _ in sight.Walk().Where(_ => isNew))
            {
                histograms[Kind()].Add(KelvinOf(0, sight.Measured(bands[0])) - KelvinOf(0, sight.Clear(bands[0])), KelvinOf(1, sight.Measured(bands[1])) - KelvinOf(1, sight.Clear(bands[1])));
            }

            var (peaks, source) = (Array.ConvertAll(histograms, histogram => histogram.Peak()), answer[FromHistogram]);
            float[][] clear = [patched.NewColumn(), patched.NewColumn()];
            foreach (var slot in sight.Walk())
            {
                var peak = peaks[Kind()];
                (clear[0][slot], clear[1][slot], source[slot]) = (Shifted(0, peak?.ShortwaveK ?? 0), Shifted(1, peak?.WindowK ?? 0), peak is null ? 0 : 1);
            }

            return () => Retrieve(patched, answer, bands, clear);

            int Kind() => (sight[Field.Land] > 0 ? 1 : 0) + (sight.Patch.Sun is null ? 0 : 2);
            float KelvinOf(int which, float radiance) => patched.Channels[bands[which]].Planck.Temperature(radiance);
            float Shifted(int which, float byK) => patched.Channels[bands[which]].Planck.Radiance(KelvinOf(which, sight.Clear(bands[which])) + byK);
        };
    }

    private CloudAnswer Retrieve(PatchedBlock patched, CloudAnswer answer, int[] bands, float[][] clear)
    {
        var (sight, place, shortwave) = (new PixelSightline(patched), new CloudPlace(answer), patched.Channels[bands[0]]);
        var (emissivities, depths, widths, diameters, reflectances) = (answer[ShortwaveEmissivity], answer[Quantities.OpticalDepth], answer[Width], answer[Quantities.Diameter], answer[Sunlight]);
        var (groundSunlight, table) = (ClearRadiances.Sunlight<PortableLanes>(patched, bands[0]), default((Patch? Of, ReflectanceTable Cloud)));
        foreach (var slot in sight.Walk().Where(_ => sight.IsCloudy && (sight.Patch.Sun is null || float.IsFinite(sight[Field.Reflectance]))))
        {
            table = sight.Patch.Sun is { } sun && !ReferenceEquals(table.Of, sight.Patch) ? (sight.Patch, new(shortwave.WavelengthUm, sight.Secant, sun)) : table;
            if (Roots.First(level => Cirrus(level).Miss, sight[Field.HighOpaqueLevel], CloudLevels.Top, steps: 8) is >= 0 and var level && sight.Kelvin(level) < CloudLevels.FreezingK)
            {
                var cloud = Cirrus(level);
                place.Set(sight, level, (float)cloud.Window);
                (emissivities[slot], depths[slot], reflectances[slot]) = ((float)cloud.Shortwave, (float)cloud.Depth, (float)cloud.Reflectance);
                (widths[slot], diameters[slot]) = ((float)cloud.WidthUm, (float)OuCirrus.EffectiveDiameterUm(cloud.WidthUm));
            }

            // The paper's equations have no gas above the cloud.
            (double Miss, double Window, double Shortwave, double Depth, double WidthUm, double Reflectance) Cirrus(double level)
            {
                var kelvin = sight.Kelvin(level);
                var window = Math.Clamp((sight.Measured(bands[1]) - clear[1][slot]) / (patched.Channels[bands[1]].Planck.Radiance(kelvin) - clear[1][slot]), 1e-3, 0.9999);
                var depth = -Math.Log(1 - window) / (OuCirrus.WindowShare * sight.Secant);
                var widthUm = OuCirrus.WidthUm(kelvin, depth, thicknessM);
                var emissivity = 1 - Math.Pow(1 - window, 1 / OuCirrus.DepthRatio(widthUm));
                var (reflectance, unshaded) = sight.Patch.Sun is null ? (double.NaN, 0) : table.Cloud.Shortwave(sight[Field.Reflectance], sight[Field.Albedo], OuCirrus.EffectiveDiameterUm(widthUm));
                var sunlight = sight.Patch.Sun is null ? 0
                    : reflectance * shortwave.SolarRadiance * sight[Field.CosSun] / Math.Pow(sight.Patch.Air.SunDistanceAu, 2) + unshaded * groundSunlight[slot];
                var thermal = double.Lerp(clear[0][slot] - groundSunlight[slot], shortwave.Planck.Radiance(kelvin), emissivity);
                return (thermal + sunlight - sight.Measured(bands[0]), window, emissivity, depth, widthUm, reflectance);
            }
        }

        return answer;
    }
}
