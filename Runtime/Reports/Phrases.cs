using System.Globalization;
using System.Numerics;
using PiisDsl.Language.Models;
using PiisDsl.Proofs;

namespace PiisDsl.Reports;

/// <summary>Numbers and sizes in words, the same in every culture.</summary>
internal static class Phrases
{
    const int MostDigits = 15;
    const int LeadingDigits = 4;

    public static string Counted(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"253 states", or "8.480e28 states".</summary>
    public static string Counted(BigInteger count, string noun)
    {
        string digits = count.ToString(CultureInfo.InvariantCulture);
        if (digits.Length <= MostDigits)
            return Counted((long)count, noun);
        return $"{digits[0]}.{digits[1..LeadingDigits]}e{digits.Length - 1} {noun}s";
    }

    public static string Duration(TimeSpan time) => time.TotalSeconds < 10
        ? $"{Number((long)Math.Ceiling(time.TotalMilliseconds))} ms"
        : $"{Number((long)time.TotalSeconds)} s";

    /// <summary>"2 agents", or "3 agents: 2 Reader and 1 Writer".</summary>
    public static string Agents(int[] agents, ModelShape model) => Counted(Sizes.Total(agents), "agent") + Split(agents, model, ": ");

    /// <summary>"2 Reader and 1 Writer" after a lead-in, or nothing if the model has one template.</summary>
    public static string Split(int[] agents, ModelShape model, string leadIn) =>
        agents.Length == 1 ? "" : leadIn + List([.. agents.Select((count, template) => $"{count} {model.Templates[template].Name}")]);

    /// <summary>" with at least 2 Reader and exactly 1 Server", or nothing if the model has one template.</summary>
    public static string Least(int[] agents, ModelShape model)
    {
        if (model.Templates.All(template => template.Instances is null))
            return Split(agents, model, " with at least ");
        var counts = model.Templates.Select(
            (template, index) => $"{(template.Instances is null ? "at least" : "exactly")} {agents[index]} {template.Name}");
        return $" with {List([.. counts])}";
    }

    /// <summary>"a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count == 1 ? items[0] : $"{string.Join(", ", items.Take(items.Count - 1))} and {items[^1]}";

    public static string OneLine(string text) => string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
