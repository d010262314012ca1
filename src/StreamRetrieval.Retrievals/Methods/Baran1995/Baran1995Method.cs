using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Methods.Baran1995;

/// <summary>Baran, Mitchell and Foot (1995): one cloud temperature for the scene, and each pixel's size from 8.3 and 11.1 µm, for four shapes.</summary>
internal sealed class Baran1995Method() : PublishedMethod("baran1995")
{
    public static readonly Quantity FromArch = new("temperature_from_arch", "1", "1 if the scene's temperature is the foot of its arch, and 0 if it is that of its coldest spots.");

    private static readonly Quantity[] Columns =
    [
        Quantities.Temperature with { Meaning = "One for all the cirrus, from the scene's blocks up to this one." }, FromArch, Quantities.Emissivity, .. Habit.All.Select(habit => habit.Diameter),
    ];

    public override string? Lacks(PatchedBlock patched) => BandNeed.Unmet(patched.Channels, BandNeed.Window8, BandNeed.Window11);

    public override SceneFollower Begin()
    {
        var arch = new Arch();
        return (patched, isNew) =>
        {
            if (patched.Patches.Length == 0)
            {
                return () => Blank(patched, Columns);
            }

            var (sight, shortwave) = (new PixelSightline(patched), BandNeed.Shortwave.In(patched.Channels));
            foreach (var _ in sight.Walk().Where(_ => isNew && sight.IsCloudy))
            {
                var isDark = shortwave >= 0 && sight.Patch.Sun is null;
                arch.Add(sight[Field.WindowK], isDark ? patched.Channels[shortwave].Planck.Temperature(sight.Measured(shortwave)) - sight[Field.WindowK] : float.NaN);
            }

            var foot = arch.Foot(shortwave < 0 ? null : patched.Channels[shortwave].Planck, patched.Channels[patched.Patches[0].Window].Planck);
            return () => Retrieve(patched, foot.Kelvin, foot.FromArch);
        };
    }

    // The factor of Eq. 2 is the same in both bands, so their ratio does not need it.
    private CloudAnswer Retrieve(PatchedBlock patched, float kelvin, bool fromArch)
    {
        var (answer, sight) = (Blank(patched, Columns), new PixelSightline(patched));
        if (Lacks(patched) is not null || float.IsNaN(kelvin))
        {
            return answer;
        }

        var (weak, strong) = (BandNeed.Window8.In(patched.Channels), BandNeed.Window11.In(patched.Channels));
        var sizes = Array.ConvertAll(Habit.All, habit => (Ratios: habit.Ratios(sight.WavelengthUm(weak), sight.WavelengthUm(strong)), Values: answer[habit.Diameter]));
        var (temperature, source, emissivity) = (answer[Quantities.Temperature], answer[FromArch], answer[Quantities.Emissivity]);
        foreach (var slot in sight.Walk().Where(_ => sight.IsCloudy && sight[Field.LooksLikeIce] > 0))
        {
            (temperature[slot], source[slot], emissivity[slot]) = (kelvin, fromArch ? 1 : 0, Math.Clamp(Emissivity(strong), 0, 1));
            var ratio = Sightline.DepthOf(Emissivity(weak)) / Sightline.DepthOf(emissivity[slot]);
            foreach (var (ratios, values) in sizes)
            {
                values[slot] = (float)Habit.MedianUmOf(ratios, ratio);
            }
        }

        return answer;

        // Eq. 1, which has no gas above the cloud.
        float Emissivity(int band) => (sight.Measured(band) - sight.Clear(band)) / (patched.Channels[band].Planck.Radiance(kelvin) - sight.Clear(band));
    }
}
