using StreamRetrieval.Formats.Abi;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Formats.Inputs;

/// <summary>What the user adds to the instrument's files.</summary>
/// <param name="TableSensor">The sensor of pixel tables. Other files say what they are.</param>
internal sealed record InputSettings(Sensor? TableSensor, ProfileLibrary Profiles);

/// <summary>Recognises files by their content, and gathers those that belong together into sources.</summary>
internal sealed class InputSurvey(InputSettings settings, IInputReport report)
{
    /// <summary>A file with one of these endings was meant as data, so it is an error if it is not.</summary>
    private static readonly string[] DataEndings = [".nc", ".nc4", ".cdf", ".h5", ".hdf", ".arrows"];

    private readonly List<Source> sources = [];
    private readonly List<AbiBandFile> abiBands = [];
    private readonly HashSet<string> seen = [], tableScenes = [];

    public static List<Source> Find(IEnumerable<string> paths, InputSettings settings, IInputReport report)
    {
        var survey = new InputSurvey(settings, report);
        foreach (var path in paths)
        {
            report.Try(path, () => survey.AddAll(path));
        }

        return [.. AbiScan.Group(survey.abiBands, settings.Profiles, report), .. survey.sources];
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
            case FileKind.Hdf5:
                using (var file = new Hdf5File(path))
                {
                    abiBands.Add(AbiBandFile.Recognises(file) ? AbiBandFile.Describe(file) : throw new NotAnInputException("it holds no level-1b radiances that can be read"));
                }

                break;
            case FileKind.ArrowStream:
                sources.Add(Recording.Open(path, settings.Profiles, report));
                break;
            case FileKind.Text when TextTable.Find(path, PixelTable.IsHeader) is { } table:
                sources.Add(new PixelTable(table, settings, report).AsSource(tableScenes));
                break;
            case var kind:
                var cause = kind switch
                {
                    FileKind.Empty => "it is empty",
                    FileKind.Text => "it is not a pixel table: no row names a bt_<band> column",
                    _ => "it is in no format that can be read",
                };
                throw DataEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) ? new InvalidDataException(cause) : new NotAnInputException(cause);
        }
    }
}
