using StreamRetrieval.Formats.Abi;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Formats.Swaths;
using StreamRetrieval.Formats.Tables;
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

/// <summary>Recognises files by their content, and gathers those that belong together into sources.</summary>
internal sealed class InputSurvey(InputSettings settings, IInputReport report)
{
    /// <summary>A file with one of these endings was meant as data, so it is an error if it is not.</summary>
    private static readonly string[] DataEndings = [".nc", ".nc4", ".cdf", ".h5", ".hdf", ".arrows"];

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

                return true;
            });
        }

        return passedOver < files.Count ? true : throw new InvalidDataException("the folder holds no observations");
    }

    private void Add(string path)
    {
        switch (FileKinds.Of(path))
        {
            case FileKind.Hdf5 or FileKind.ClassicNetCdf:
                AddArrays(path);
                break;
            case FileKind.ArrowStream:
                sources.Add(Recording.Open(path, settings, report));
                break;
            case FileKind.Text when TextTable.Find(path, PixelTable.IsHeader) is { } table:
                sources.Add(new PixelTable(table, settings, report).AsSource(tableScenes));
                break;
            case FileKind.Text when SingleSpectrumFile.IsText(TextFile.Read(path)):
                spectra.Add(SpectrumFile.OfOne(path, () => SingleSpectrumFile.ReadText(path)));
                break;
            case FileKind.Other when RecordFormat.Describe(path) is { } swath:
                parts.Add(swath);
                break;
            case var kind:
                var cause = kind switch
                {
                    FileKind.Empty => "it is empty",
                    FileKind.Text => "it is neither a pixel table with a bt_<band> column, nor a spectrum",
                    _ => "it is in no format that can be read",
                };
                throw DataEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) ? new InvalidDataException(cause) : new NotAnInputException(cause);
        }
    }

    private void AddArrays(string path)
    {
        using var file = ArrayFile.Open(path);
        if (AbiBandFile.Recognises(file))
        {
            parts.Add(AbiBandFile.Describe(file));
        }
        else if (JpssProduct.Recognises(file))
        {
            parts.AddRange(JpssProduct.Describe((Hdf5File)file));
        }
        else
        {
            spectra.Add(AeriFile.Recognises(file) ? AeriFile.Describe(file)
                : SingleSpectrumFile.Recognises(file) ? SpectrumFile.OfOne(path, () => SingleSpectrumFile.ReadNetCdf(path))
                : throw new NotAnInputException("it holds no radiances of a known instrument"));
        }
    }
}
