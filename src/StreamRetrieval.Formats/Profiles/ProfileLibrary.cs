using StreamRetrieval.Formats.Forecasts;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Profiles;

/// <summary>The atmospheres that the user gave. An image takes a forecast before a sounding, and a site its sounding before a forecast.</summary>
internal sealed class ProfileLibrary
{
    /// <summary>Most stations launch twice a day. An older profile says little more than the climatology.</summary>
    public static readonly TimeSpan OldestUsed = TimeSpan.FromHours(12);

    public static readonly ProfileLibrary None = new([], null);

    private readonly ILookup<string, Sounding> byName;
    private readonly Forecast? forecast;

    /// <param name="report">Null only if there are no files.</param>
    public ProfileLibrary(IReadOnlyList<ProfileFile> files, IInputReport? report)
    {
        Soundings = [.. files.SelectMany(file => file.Soundings)];
        byName = Soundings.Where(sounding => sounding.Name is not null).ToLookup(sounding => sounding.Name!, StringComparer.OrdinalIgnoreCase);
        forecast = files.Any(file => file.Fields.Count > 0) ? new(files.SelectMany(file => file.Fields), report!) : null;
    }

    public IReadOnlyList<Sounding> Soundings { get; }

    public bool HasNames => byName.Count > 0;

    /// <summary>Reads a file, or all the files of a folder. Those that cannot be used are reported.</summary>
    public static ProfileLibrary Read(string path, IInputReport report) => new(
        report.Try(path, () => FileKinds.Expand(path).ToList() is [_, ..] files
            ? files.Select(file => report.Try(file, () => ProfileFile.Read(file, report))).OfType<ProfileFile>().ToList()
            : throw new InvalidDataException("the folder holds no profiles")) ?? [],
        report);

    public Profile? Named(string name) => byName[name].FirstOrDefault()?.Profile;

    /// <summary>The sounding nearest in time, if one is near enough. One without a time serves at any time.</summary>
    /// <param name="user">What it is for, to be named if there is none.</param>
    public Profile? Nearest(DateTime time, string user, IInputReport report)
    {
        var nearest = Soundings.MinBy(sounding => Age(sounding, time));
        if (nearest is not null && Age(nearest, time) > OldestUsed)
        {
            report.Note($"{user}: no profile is within {OldestUsed.TotalHours} hours, so the climatology is used");
            return null;
        }

        if (nearest is { Time: null } && Soundings.Count(sounding => sounding.Time is null) > 1)
        {
            report.Note($"{user}: several profiles have no time, so the first is used");
        }

        return nearest?.Profile;
    }

    /// <summary>Gives a block of an image its atmosphere, unless it has one.</summary>
    /// <param name="start">Of its scene, so that one sounding serves all of that.</param>
    public ScanBlock Complete(ScanBlock block, DateTime start, IInputReport report)
    {
        if (block.Profiles.Count > 0)
        {
            return block;
        }

        var sampled = forecast?.Sample(block);
        if (forecast is not null && sampled?.ProfileOfPixel!.Where((entry, pixel) => entry < 0 && block.IsOnEarth(pixel)).Any() != false)
        {
            NoteUncovered(block.Scene, report);
        }

        return sampled ?? (Nearest(start, block.Scene, report) is { } profile ? block with { Profiles = [profile], ProfileOfPixel = null } : block);
    }

    /// <summary>The forecast for one row of a table, if there is one.</summary>
    /// <param name="degrees">Rows this near each other may share a profile.</param>
    public (Profile? Profile, float SkinK) Forecast(DateTime time, float north, float east, SurfaceKind? surface, float degrees, string user, IInputReport report)
    {
        if (forecast is null || float.IsNaN(north + east))
        {
            return (null, float.NaN);
        }

        Span<SurfaceKind> kind = stackalloc SurfaceKind[1];
        LandMask.Classify([north], [east], kind);
        if (forecast.At(time, north, east) is { } moment && moment.ProfileOf(moment.CellOf(north, east, surface ?? kind[0], degrees)) is { } profile)
        {
            return (profile, moment.SkinK(north, east, surface ?? kind[0]));
        }

        NoteUncovered(user, report);
        return (null, float.NaN);
    }

    public Profile? Above(Site site, DateTime time, IInputReport report)
    {
        if (forecast is not null && !Soundings.Any(sounding => Age(sounding, time) <= OldestUsed))
        {
            if (forecast.At(time, site.Latitude, site.Longitude) is { } moment
                && moment.ProfileOf(new(site.Latitude, site.Longitude, float.IsNaN(site.AltitudeM) ? moment.GroundM(site.Latitude, site.Longitude) : site.AltitudeM)) is { } profile)
            {
                return profile;
            }

            NoteUncovered(site.Name, report);
        }

        return Nearest(time, site.Name, report);
    }

    private static TimeSpan Age(Sounding sounding, DateTime time) => (sounding.Time - time)?.Duration() ?? OldestUsed;

    private static void NoteUncovered(string user, IInputReport report) =>
        report.Note($"{user}: the forecast does not cover all of it in place and time (within {Forecasts.Forecast.WidestGap.TotalHours / 2} hours); a sounding or the climatology stands in there");
}
