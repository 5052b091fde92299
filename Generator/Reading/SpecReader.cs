using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace PiisDsl.Generator.Reading;

/// <summary>Reads the <c>[Spec]</c> attributes of a type. It does not look into their formulas.</summary>
internal static class SpecReader
{
    static readonly string[] ReservedNames =
        [GeneratedNames.Specs, "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    public static List<SpecReading> Read(ReadingContext context)
    {
        var specs = new List<SpecReading>();
        foreach (var attribute in context.Type.GetAttributes().Where(attribute => attribute.Is(Attributes.Spec)))
        {
            if (attribute.HasErrors())
            {
                context.ReportIncomplete(context.Type);
                continue;
            }

            string name = attribute.ConstructorArguments[0].Value as string ?? "";
            string formula = attribute.ConstructorArguments[1].Value as string ?? "";
            string? complaint = FindNameComplaint(name, specs);
            if (complaint is not null)
                context.Report(ModelProblemKind.BadSpecName, attribute.Argument(0)?.GetLocation(), complaint);
            CheckOptions(attribute, context);
            specs.Add(new SpecReading(name, formula, attribute.Named("Fair") is true, complaint is null, attribute));
        }

        return specs;
    }

    static string? FindNameComplaint(string name, List<SpecReading> earlier)
    {
        // C# ignores formatting characters in identifiers, and keeps get_X and set_X for the accessors of X.
        if (!SyntaxFacts.IsValidIdentifier(name) || name.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.Format))
            return $"'{name}' cannot name a test and a member of Specs; use a C# identifier, such as 'NeverStuck'";
        if (ReservedNames.Contains(name) || name is ['g' or 's', 'e', 't', '_', ..])
            return $"'{name}' is reserved in the generated Specs class; choose another name";
        return earlier.Exists(spec => spec.Name == name) ? $"There is another spec named '{name}'; rename one of them" : null;
    }

    static void CheckOptions(AttributeData attribute, ReadingContext context)
    {
        foreach (var option in attribute.NamedArguments)
        {
            string? complaint = (option.Key, attribute.Named(option.Key)) switch
            {
                ("Expect", int and (< 0 or > 2)) => "Expect must be Outcome.Holds, Outcome.Fails or Outcome.Inconclusive",
                (_, int and < 0) => $"{option.Key} cannot be negative; leave it out to get the default",
                _ => null,
            };
            if (complaint is not null)
                context.Report(ModelProblemKind.BadSpecOption, attribute.Argument(option.Key)?.GetLocation(), complaint);
        }
    }
}
