using System.CommandLine;
using System.Numerics;
using StreamRetrieval.Cli.Configuration;
using StreamRetrieval.Cli.Terminal;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Kafka;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals.Methods;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The options that several commands have, and what they come to.</summary>
internal static class SharedOptions
{
    public static readonly Option<string> Out = new("--out") { Description = "The folder to write to.", HelpName = "DIR", Required = true };
    public static readonly Option<string> Format = new Option<string>("--format") { Description = "Of the product files.", DefaultValueFactory = _ => "arrow" }.AcceptOnlyFromAmong("arrow", "csv", "netcdf");
    public static readonly Option<bool> NoQuicklooks = new("--no-quicklooks") { Description = "Draw no pictures." };
    public static readonly Option<string> Profile = new("--profile") { Description = "Forecasts in GRIB2 or netCDF, or soundings. Without any, a climatology.", HelpName = "FILE|DIR" };
    public static readonly Option<string> CloudBase = new("--cloud-base") { Description = "Ceilometer files or tables, or a height above the ground.", HelpName = "FILE|DIR|METRES" };
    public static readonly Option<string> SiteName = new("--site") { Description = "A name for the site of the spectra, in place of their files' own.", HelpName = "NAME" };
    public static readonly Option<string> SensorName = new("--sensor") { Description = "The sensor of a pixel table, such as abi-g16 or viirs-npp.", HelpName = "NAME" };
    public static readonly Option<string> Methods = new("--methods") { Description = $"Published methods to add as columns: {MethodNames}.", HelpName = "LIST" };
    public static readonly Option<string> Config = new("--config") { Description = "A JSON file of settings.", HelpName = "FILE" };
    public static readonly Option<string> Bootstrap = new("--bootstrap") { Description = "Kafka brokers, as host:port,host:port.", HelpName = "HOSTS", Required = true };
    public static readonly Option<string> Http = new("--http") { Description = "Where to serve HTTP. Port 0 takes a free one.", HelpName = "ADDRESS", DefaultValueFactory = _ => "127.0.0.1:8080" };
    public static readonly Option<int> Threads = new Option<int>("--threads") { Description = "Messages that a stage works on at once.", DefaultValueFactory = _ => Environment.ProcessorCount }.Within(1, 1024);

    private static string MethodNames => string.Join(", ", PublishedMethod.All().Select(method => method.Name));

    public static Argument<string[]> Inputs(ArgumentArity arity)
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Instrument files, pixel tables, or folders of them.", Arity = arity };
        inputs.Validators.Add(result => result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)).ToList()
            .ForEach(token => result.AddError($"There is no option {token.Value}.")));
        return inputs;
    }

    public static Option<TNumber> Within<TNumber>(this Option<TNumber> option, TNumber least, TNumber most)
        where TNumber : INumber<TNumber>
    {
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && TNumber.TryParse(token.Value, null, out var value) && !(value >= least && value <= most))
            {
                result.AddError($"{option.Name} must be from {least} to {most}.");
            }
        });
        return option;
    }

    public static Sensor? SensorOf(ParseResult parsed, Reporter reporter)
    {
        if (parsed.GetValue(SensorName) is not { } name)
        {
            return null;
        }

        var sensor = SensorCatalog.Find(name) ?? throw new UsageException($"unknown sensor '{name}'; the known ones are {string.Join(", ", SensorCatalog.All.Select(known => known.Name))}");
        if (!sensor.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            reporter.Note($"{name} has no tables of its own, and uses those of {sensor.Name}");
        }

        return sensor;
    }

    public static InputSettings InputsOf(ParseResult parsed, Reporter reporter) => BareInputsOf(parsed, reporter) with
    {
        Profiles = parsed.GetValue(Profile) is { } path ? ProfileLibrary.Read(path, reporter) : ProfileLibrary.None,
        CloudBases = parsed.GetValue(CloudBase) is { } bases ? CloudBaseLog.Read(bases, reporter) : CloudBaseLog.None,
    };

    /// <summary>Without what comes from files.</summary>
    public static InputSettings BareInputsOf(ParseResult parsed, Reporter reporter) => new(SensorOf(parsed, reporter), ProfileLibrary.None)
    {
        SiteName = parsed.GetValue(SiteName) is var name && name?.Length is 0 or > 200 ? throw new UsageException("--site must have 1 to 200 characters") : name,
    };

    public static Settings SettingsOf(ParseResult parsed) => Settings.Read(parsed.GetValue(Config));

    public static PipelineSettings PipelineOf(ParseResult parsed)
    {
        var settings = SettingsOf(parsed);
        var known = settings.KnownMethods();
        var names = parsed.GetValue(Methods)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? settings.Methods;
        return new(
            [.. names.Select(name => known.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException($"unknown method '{name}'; the known ones are {MethodNames}")).Distinct()],
            parsed.GetValue(Threads))
        {
            Rules = settings.Alerts,
            Regions = settings.WatchedRegions(),
        };
    }

    public static KafkaSettings KafkaOf(ParseResult parsed) => SettingsOf(parsed).ForKafka(parsed.GetRequiredValue(Bootstrap));

    public static Output OutputOf(ParseResult parsed, Reporter reporter)
        => new(parsed.GetRequiredValue(Out), Enum.Parse<FileFormat>(parsed.GetRequiredValue(Format), ignoreCase: true), !parsed.GetValue(NoQuicklooks), reporter);
}
