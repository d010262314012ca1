using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Profiles;

/// <summary>The profiles that the user gave, by name and by time.</summary>
internal sealed class ProfileLibrary(IReadOnlyList<Sounding> soundings)
{
    /// <summary>Most stations launch twice a day. An older profile says little more than the climatology.</summary>
    public static readonly TimeSpan OldestUsed = TimeSpan.FromHours(12);

    public static readonly ProfileLibrary None = new([]);

    private readonly ILookup<string, Sounding> byName = soundings.Where(sounding => sounding.Name is not null).ToLookup(sounding => sounding.Name!, StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<Sounding> Soundings => soundings;

    public bool HasNames => byName.Count > 0;

    /// <summary>Reads a file, or all the files of a folder. Those that cannot be used are reported.</summary>
    public static ProfileLibrary Read(string path, IInputReport report) => new(report.Try(path, () => FileKinds.Expand(path).ToList() is [_, ..] files
        ? files.SelectMany(file => report.Try(file, () => ReadFile(file, report)) ?? []).ToList()
        : throw new InvalidDataException("the folder holds no profiles")) ?? []);

    public Profile? Named(string name) => byName[name].FirstOrDefault()?.Profile;

    /// <summary>The profile nearest in time, if one is near enough. One without a time serves at any time.</summary>
    /// <param name="user">What it is for, to be named if there is none.</param>
    public Profile? Nearest(DateTime time, string user, IInputReport report)
    {
        var nearest = soundings.MinBy(Age);
        if (nearest is not null && Age(nearest) > OldestUsed)
        {
            report.Note($"{user}: no profile is within {OldestUsed.TotalHours} hours, so the climatology is used");
            return null;
        }

        if (nearest is { Time: null } && soundings.Count(sounding => sounding.Time is null) > 1)
        {
            report.Note($"{user}: several profiles have no time, so the first is used");
        }

        return nearest?.Profile;

        TimeSpan Age(Sounding sounding) => (sounding.Time - time)?.Duration() ?? OldestUsed;
    }

    /// <summary>Gives a block of an image its atmosphere, unless it has one.</summary>
    /// <param name="start">Of its scene, so that one sounding serves all of that.</param>
    public ScanBlock Complete(ScanBlock block, DateTime start, IInputReport report) =>
        block.Profiles.Count == 0 && Nearest(start, block.Scene, report) is { } profile ? block with { Profiles = [profile], ProfileOfPixel = null } : block;

    private static List<Sounding> ReadFile(string path, IInputReport report)
    {
        const string Expected = "it is not a sounding from ARM, Wyoming, SPC or IGRA 2, nor a table with a pressure_hpa column";
        if (FileKinds.Of(path) is FileKind.Hdf5 or FileKind.ClassicNetCdf)
        {
            using var file = ArrayFile.Open(path);
            return LevelFile.Recognises(file) ? [LevelFile.Read(file)] : throw new InvalidDataException(Expected);
        }

        // In an archive, one failed ascent does not spoil the others.
        return TextSoundings.Read(path)?.Select(ascent => report.Try($"{path}{(ascent.Time is { } time ? $" ({time.Iso()})" : "")}", () => Sounding.From(ascent.Levels, ascent.Time))).OfType<Sounding>().ToList()
            ?? ProfileTable.Read(TextTable.Find(path, ProfileTable.IsHeader) ?? throw new InvalidDataException(Expected));
    }
}
