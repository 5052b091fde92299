using System.Text.RegularExpressions;

namespace PiisDsl.Tests.Generator;

public class ModellingGuideTests
{
    [Fact]
    public void The_examples_compile_and_their_specs_hold()
    {
        string guide = File.ReadAllText(Repository.PathOf("docs/modelling.md"));
        var examples = Regex.Matches(guide, "```csharp\n(.*?)```", RegexOptions.Singleline).Select(example => example.Groups[1].Value);
        GeneratedCodeChecks.Works([.. examples]);
    }
}
