using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Inputs;

/// <summary>What the user adds to the instrument's files.</summary>
/// <param name="TableSensor">The sensor of pixel tables. Other files say what they are.</param>
internal sealed record InputSettings(Sensor? TableSensor, ProfileLibrary Profiles)
{
    public CloudBaseLog CloudBases { get; init; } = CloudBaseLog.None;

    /// <summary>Replaces the name that spectrum files give their site.</summary>
    public string? SiteName { get; init; }
}

/// <summary>Gathers the files that belong together into sources.</summary>
internal sealed class InputSurvey(InputSettings settings, IInputReport report)
{
    private readonly List<Source> sources = [];
    private readonly List<FilePart> parts = [];
    private readonly List<SpectrumFile> spectra = [];
    private readonly HashSet<string> seen = [], tableScenes = [];

    public static List<Source> Find(IEnumerable<string> paths, InputSettings settings, IInputReport report)
    {
        var survey = new InputSurvey(settings, report);
        foreach (var path in paths)
        {
            report.Try(path, () => survey.AddAll(path));
        }

        return [.. Gathering.Of(survey.parts, report).Select(scene => report.Try(scene.Parts[0].Path, () => scene.Open(settings, report))).OfType<Source>(),
            .. SiteSeries.Group(survey.spectra, settings, report), .. survey.sources];
    }

    private bool AddAll(string path)
    {
        var (isFolder, passedOver) = (Directory.Exists(path), 0);
        List<string> files = [.. FileKinds.Expand(path)];
        foreach (var file in files.Where(file => seen.Add(Path.GetFullPath(file))))
        {
            report.Try(file, () =>
            {
                try
                {
                    Add(file);
                }
                catch (NotAnInputException other) when (isFolder)
                {
                    report.Note($"{file}: passed over, as {other.Message}");
                    passedOver++;
                }
            });
        }

        return passedOver < files.Count ? true : throw new InvalidDataException("the folder holds no observations");
    }

    private void Add(string path)
    {
        var contents = InputContents.Of(path);
        parts.AddRange(contents.Parts);
        spectra.AddRange(contents.Spectra is { } file ? [file] : []);
        sources.AddRange(contents.Whole is { } open ? [open(settings, report, tableScenes)] : []);
    }
}
