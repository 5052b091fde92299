using System.Text.RegularExpressions;
using PiisDsl.CompilerServices;

namespace PiisDsl.Tests.Drivers;

internal static class Drive
{
    /// <summary>The report, whatever the outcome.</summary>
    public static async Task<string> Report<TDriver>(VerifyOptions? options = null) =>
        (await DriverDefinition.Of(typeof(TDriver)).CheckAsync(options)).ToString();

    /// <summary>The calls that a report lists.</summary>
    public static List<string> Calls(string report) =>
        [.. Regex.Matches(report, @"(?m)^ +\d+\.  (\w+\(.*?\))").Select(call => call.Groups[1].Value)];
}
