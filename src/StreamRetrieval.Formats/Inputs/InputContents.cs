using StreamRetrieval.Formats.Abi;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Swaths;
using StreamRetrieval.Formats.Tables;

namespace StreamRetrieval.Formats.Inputs;

/// <summary>Opens a table or a recording.</summary>
/// <param name="taken">The scenes of earlier tables.</param>
internal delegate Source OpenSource(InputSettings settings, IInputReport report, HashSet<string> taken);

/// <summary>What a file holds, as its content shows: parts of scenes, or spectra, or a source by itself.</summary>
internal sealed record InputContents(IReadOnlyList<FilePart> Parts, SpectrumFile? Spectra = null, OpenSource? Whole = null)
{
    /// <summary>A file with one of these endings was meant as data, so it is an error if it is not.</summary>
    private static readonly string[] DataEndings = [".nc", ".nc4", ".cdf", ".h5", ".hdf", ".arrows", ".l1b", ".l1c"];

    /// <exception cref="NotAnInputException">It is sound, but holds no observations.</exception>
    public static InputContents Of(string path) => FileKinds.Of(path) switch
    {
        FileKind.Hdf5 or FileKind.Hdf4 or FileKind.ClassicNetCdf => OfArrays(path),
        FileKind.ArrowStream => new([], Whole: (settings, report, _) => Recording.Open(path, settings, report)),
        FileKind.Text when TextTable.Has(path, PixelTable.IsHeader) => new([], Whole: (settings, report, taken) => new PixelTable(TextTable.Find(path, PixelTable.IsHeader)!, settings, report).AsSource(taken)),
        FileKind.Text when SingleSpectrumFile.IsText(TextFile.Read(path)) => new([], SpectrumFile.OfOne(path, () => SingleSpectrumFile.ReadText(path))),
        FileKind.Other when RecordFormat.Describe(path) is { } swath => new([swath]),
        FileKind.Grib => throw new NotAnInputException("it is a forecast; give it with --profile"),
        FileKind.Empty => throw Unknown(path, "it is empty"),
        FileKind.Text => throw Unknown(path, "it is neither a pixel table with a bt_<band> column, nor a spectrum"),
        _ => throw Unknown(path, "it is in no format that can be read"),
    };

    private static InputContents OfArrays(string path)
    {
        using var file = ArrayFile.Open(path);
        return AbiBandFile.Recognises(file) ? new([AbiBandFile.Describe(file)])
            : JpssProduct.Recognises(file) ? new(JpssProduct.Describe((Hdf5File)file))
            : ModisFile.Recognises(file) ? new([ModisFile.Describe(file)])
            : ViirsLevel1b.Recognises(file) ? new([ViirsLevel1b.Describe(file)])
            : GacFiles.Describe(file) is { } swath ? new([swath])
            : AeriFile.Recognises(file) ? new([], AeriFile.Describe(file))
            : SingleSpectrumFile.Recognises(file) ? new([], SpectrumFile.OfOne(path, () => SingleSpectrumFile.ReadNetCdf(path)))
            : throw new NotAnInputException(file is Hdf4File ? "it has no thermal radiances (EV_1KM_Emissive), so it is no MODIS level 1b at 1 km" : "it holds no radiances of a known instrument");
    }

    private static Exception Unknown(string path, string cause) =>
        DataEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) ? new InvalidDataException(cause) : new NotAnInputException(cause);
}
