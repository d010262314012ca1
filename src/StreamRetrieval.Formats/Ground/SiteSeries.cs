using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Formats.Ground;

/// <summary>Puts each site's spectra in the order of time, with their second channel, their sounding and their cloud base.</summary>
internal static class SiteSeries
{
    /// <summary>Both channels of one look have the same time, to within this.</summary>
    private static readonly TimeSpan SameLook = TimeSpan.FromSeconds(2);

    public static IEnumerable<Source> Group(IEnumerable<SpectrumFile> files, InputSettings settings, IInputReport report)
        => files.OrderBy(file => file.Start).GroupBy(file => settings.SiteName ?? file.Site)
            .Select(site => new Source(site.Key, site.Where(file => !file.IsSecondChannel).Sum(file => file.Count), Read([.. site], settings, report)));

    /// <summary>Adds what the user gave to a spectrum. What a file carries itself stands.</summary>
    public static Spectrum Complete(Spectrum spectrum, InputSettings settings, IInputReport report) => spectrum with
    {
        Site = settings.SiteName is { } name ? spectrum.Site with { Name = name } : spectrum.Site,
        Profile = spectrum.Profile ?? settings.Profiles.Above(spectrum.Site, spectrum.Time, report),
        CloudBasesM = spectrum.CloudBasesM.Count > 0 ? spectrum.CloudBasesM : settings.CloudBases.At(spectrum.Time),
    };

    private static IEnumerable<Observation> Read(List<SpectrumFile> files, InputSettings settings, IInputReport report)
    {
        var (first, second) = (files.FindAll(file => !file.IsSecondChannel), files.FindAll(file => file.IsSecondChannel));
        foreach (var alone in second.Where(file => !first.Exists(other => Overlap(file, other))))
        {
            report.Failed(alone.Path, "it is an AERI's second channel, and the first channel for its time was not given");
        }

        var last = (DateTime?)null;
        foreach (var file in first)
        {
            var shortwave = second.Where(other => Overlap(file, other)).SelectMany(other => report.Try(other.Path, other.Read) ?? []).OrderBy(spectrum => spectrum.Time).ToList();
            var times = shortwave.ConvertAll(spectrum => spectrum.Time);
            foreach (var spectrum in report.Try(file.Path, file.Read) ?? [])
            {
                if (spectrum.Time == last)
                {
                    report.Note($"{file.Path}: two spectra have the same time; export keeps only the first");
                }

                last = spectrum.Time;
                var partner = times.BinarySearch(spectrum.Time - SameLook) is var found && found < 0 ? ~found : found;
                yield return Complete(partner < times.Count && times[partner] <= spectrum.Time + SameLook ? Join(spectrum, shortwave[partner]) : spectrum, settings, report);
            }
        }
    }

    public static bool Overlap(SpectrumFile a, SpectrumFile b) => a.Start <= b.End + SameLook && b.Start <= a.End + SameLook;

    private static Spectrum Join(Spectrum first, Spectrum second)
    {
        var from = second.WavenumberCm1.Count(cm1 => cm1 <= first.WavenumberCm1[^1]);
        return first with { WavenumberCm1 = [.. first.WavenumberCm1, .. second.WavenumberCm1.AsSpan(from)], Radiance = [.. first.Radiance, .. second.Radiance.AsSpan(from)] };
    }
}
