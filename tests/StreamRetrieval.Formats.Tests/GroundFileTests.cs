using System.Globalization;
using PureHDF;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Formats.Tests;

public sealed class GroundFileTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Reading reading = new();

    public void Dispose() => scratch.Dispose();

    private static string Real(string name) => ReferenceData.At("ground/" + name);

    private static DateTime Utc(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private List<GroundProduct> Retrieve(string spectra, string profile = null)
        => [.. reading.All(Real(spectra), profile is null ? null : Real(profile)).Select(spectrum => GroundRetrieval.Retrieve((Spectrum)spectrum))];

    [DataTheory]
    [InlineData("soundings-text/oun_uwyo.html", "2018-12-22 12:00", 966, 3.6, 3.64)]
    [InlineData("soundings-text/14061619.OAX", "2014-06-16 19:00", 965, 27.8, 19.6)]
    [InlineData("soundings-text/14072800.BNA", "2014-07-28 00:00", 989, 32.6, 18.9)]
    [InlineData("soundings-text/wyoming_OUN_1999050400.csv", "1999-05-03 23:02", 959, 22.2, 14.56)]
    [InlineData("soundings-text/USM00070026-data.txt", "2010-06-01 00:00", 1009.8, 0, 3.79)]
    [InlineData("sgp-20010722-clear/sgp_aeri.full_atm", "2001-07-22 05:22", 973.2, 31, 14.37)]
    public void Text_soundings_start_at_the_ground_that_their_files_give(string name, string time, double hpa, double celsius, double gPerKg)
    {
        var sounding = ProfileLibrary.Read(Real(name), reading).Soundings[0];
        Assert.Empty(reading.Failures);
        Assert.Equal(Utc(time), sounding.Time);
        Assert.Equal(hpa, sounding.Profile.PressureHpa[0], 0.01);
        Assert.Equal(celsius + 273.15, sounding.Profile.TemperatureK[0], 0.01);
        Assert.Equal(gPerKg, sounding.Profile.H2oGPerKg[0], 0.1);
    }

    [DataFact]
    public void Every_sonde_is_read_at_the_time_in_its_name_and_the_failed_ascent_is_refused()
    {
        var soundings = ProfileLibrary.Read(Real("sondes-arm"), reading).Soundings;
        Assert.StartsWith("twpsondewnpnC3.b1.20060119.050300.custom.cdf: the profile cannot be used: the ascent failed", Assert.Single(reading.Failures));
        Assert.Equal(
            ["20250619.0530", "20130302.0529", "20190101.0532", "20190612.1118", "20060119.2316", "20060123.1716"],
            soundings.Select(sounding => sounding.Time.Value.ToString("yyyyMMdd.HHmm", CultureInfo.InvariantCulture)));
        Assert.Equal(699, soundings[3].Profile.PressureHpa[0], 1.0);
        Assert.Equal(3216, soundings[3].Profile.HeightM[0], 1.0);
        Assert.Equal(7, ProfileLibrary.Read(Real("soundings-text"), reading).Soundings.Count);
        Assert.Equal(Utc("2017-06-11 04:30"), ProfileLibrary.Read(Real("polarstern-20170611-full/prof20170611_0430.nc"), reading).Soundings[0].Time);
    }

    [DataFact]
    public void The_ARM_ceilometer_is_read_and_the_other_kinds_are_refused_by_name()
    {
        var log = CloudBaseLog.Read(Real("cloud-base"), reading);
        Assert.Equal(["cl51.DAT", "ct25k.dat", "nsacloudphaseC1.c1.20180601.000000.nc"], reading.Failures.Select(line => line.Split(": it is neither an ARM ceilometer")[0]));
        float[] day = [.. Enumerable.Range(0, 86_400).SelectMany(second => log.At(Utc("2010-01-06").AddSeconds(second))).Where(float.IsFinite)];
        Assert.Equal((427, 6309), (Math.Round(day.Min()), Math.Round(day.Max())));
    }

    [Fact]
    public void A_cloud_base_is_the_nearest_reading_with_its_neighbour_at_a_change_and_none_when_stale()
    {
        var log = CloudBaseLog.Read(scratch.Write("base.csv", "time,cloud_base_m\n2020-01-01T00:00:00Z,500\n2020-01-01T00:00:16Z,520\n2020-01-01T00:00:32Z,\n"), reading);
        Assert.Equal([500], log.At(Utc("2020-01-01 00:00:05")));
        Assert.Equal([float.NaN, 520], log.At(Utc("2020-01-01 00:00:30")));
        Assert.Empty(log.At(Utc("2020-01-01 00:11")));
        Assert.Equal([1500], CloudBaseLog.Read("1500", reading).At(default));
    }

    [DataFact]
    public void The_real_ARM_file_is_unknown_behind_its_hatch_and_warm_liquid_after()
    {
        var products = Retrieve("sgp-20190501-aeri");
        Assert.Equal([.. Enumerable.Repeat(Phase.Unknown, 7), .. Enumerable.Repeat(Phase.Liquid, 61)], products.Select(product => product.Phase));
        Assert.Equal(("sgpC1", Utc("2019-05-01 00:03:42")), (products[0].Spectrum.Key, products[0].Spectrum.Time));
    }

    [DataTheory]
    [InlineData(null)]
    [InlineData("sgp-20010722-clear/sgp_aeri.full_atm")]
    public void The_real_humid_clear_spectrum_is_clear(string? profile) => Assert.Equal(Phase.Clear, Retrieve("sgp-20010722-clear/sgp_aeri_20010722_0522Z.txt", profile)[0].Phase);

    [DataFact]
    public void A_sounding_from_another_climate_is_noticed()
        => Assert.True(Retrieve("nyalesund-20200506/nyem.20200506_184033.nc", "nyalesund-20200506/prof20200506_184033.nc")[0].Quality.HasFlag(Quality.ProfileMismatch));

    [DataFact]
    public void A_TCWret_file_brings_its_own_air_and_cloud_base()
    {
        var product = Retrieve("polarstern-20170611-full/PS.20170611_141300.nc")[0];
        Assert.Equal((Utc("2017-06-11 14:13"), 130), (product.Spectrum.Time, Math.Round(product.Spectrum.CloudBasesM[0])));
        Assert.Equal(1.56, product[GroundProduct.OpticalDepth].Value, 0.2);
    }

    [Fact]
    public void The_second_channel_joins_the_record_of_its_time()
    {
        Write("ch1.nc", [900, 901], [0, 18]);
        Write("ch2.nc", [2500, 2501], [18.5, 36]);
        Assert.Equal([[900, 901], [900, 901, 2500, 2501]], reading.All(scratch.Root).Select(spectrum => ((Spectrum)spectrum).WavenumberCm1));

        void Write(string name, float[] grid, double[] seconds) => new H5File
        {
            ["wnum"] = grid,
            ["mean_rad"] = new float[2, 2],
            ["time"] = new H5Dataset(seconds) { Attributes = new() { ["units"] = "seconds since 2020-01-01 00:00:00 0:00" } },
        }.Write(scratch[name]);
    }

    [Fact]
    public void A_spectrum_comes_through_its_message_unchanged()
    {
        var spectrum = new SimulatedSite(1, 1).Records().First().Spectrum with { CloudBasesM = [120.5f, float.NaN], SeesSky = false };
        var decoded = (Spectrum)InputMessage.Decode(InputMessage.Encode(spectrum).Body);
        Assert.Equal((spectrum.Site, spectrum.Time, spectrum.Profile, false), (decoded.Site, decoded.Time, decoded.Profile, decoded.SeesSky));
        Assert.Equal(spectrum.Radiance, decoded.Radiance);
        Assert.Equal(spectrum.CloudBasesM, decoded.CloudBasesM);
    }

    [DataFact]
    public void A_damaged_netCDF_header_gives_values_or_a_clear_refusal()
    {
        var (whole, random, refused) = (File.ReadAllBytes(Real("polarstern-20170611-full/prof20170611_0430.nc")), new Random(1), 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var bytes = whole[..(trial % 5 == 0 ? random.Next(4, whole.Length) : whole.Length)];
            bytes[random.Next(Math.Min(bytes.Length, 1100))] = (byte)random.Next(256);
            File.WriteAllBytes(scratch["damaged.nc"], bytes);
            var error = Record.Exception(() =>
            {
                using var file = new ClassicNetCdf(scratch["damaged.nc"]);
                file.Values("T");
            });
            Assert.True(error is null or InvalidDataException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 1900);
    }
}
