using Microsoft.CodeAnalysis;

namespace PiisDsl.Generator.Emit;

/// <summary>How one test framework spells the parts of a generated test.</summary>
/// <param name="TestAttribute">Marks a test, given its short name as a literal.</param>
/// <param name="Output">Takes a line for the test's own output.</param>
/// <param name="Fail">A statement that fails the test with the message in the variable <c>failure</c>.</param>
internal sealed record TestFramework(string Name, Func<string, string> TestAttribute, string Output, string Cancellation, string Fail)
{
    const string MSTestNamespace = "Microsoft.VisualStudio.TestTools.UnitTesting";
    const string NUnitContext = "global::NUnit.Framework.TestContext";
    const string NoToken = "global::System.Threading.CancellationToken.None";

    public string? ClassAttribute { get; init; }

    /// <summary>The members through which the runner hands over its services, given the name of the class.</summary>
    public Func<string, string[]> Members { get; init; } = _ => [];

    /// <summary>Every framework that the project references, since only the runner knows which of them it will run.</summary>
    public static IEnumerable<TestFramework> ReferencedBy(Compilation compilation)
    {
        if (Has("Xunit.FactAttribute") && (Has("Xunit.TestContext") || Has("Xunit.Abstractions.ITestOutputHelper")))
            yield return Xunit(isVersion3: Has("Xunit.TestContext"), hasAssertions: Has("Xunit.Sdk.XunitException"));
        if (Has("NUnit.Framework.TestAttribute"))
            yield return NUnit(hasToken: HasMember("NUnit.Framework.TestContext", "CancellationToken"));
        if (Has($"{MSTestNamespace}.TestMethodAttribute"))
            yield return MSTest();

        bool Has(string type) => !compilation.GetTypesByMetadataName(type).IsEmpty;
        bool HasMember(string type, string member) =>
            compilation.GetTypesByMetadataName(type).Any(found => !found.GetMembers(member).IsEmpty);
    }

    static TestFramework Xunit(bool isVersion3, bool hasAssertions)
    {
        string helper = isVersion3 ? "global::Xunit.ITestOutputHelper" : "global::Xunit.Abstractions.ITestOutputHelper";
        return new(
            "Xunit",
            name => $"[global::Xunit.Fact(DisplayName = {name})]",
            Output: "piisOutput.WriteLine",
            Cancellation: isVersion3 ? "global::Xunit.TestContext.Current.CancellationToken" : NoToken,
            Fail: $"throw new global::{(hasAssertions ? "Xunit.Sdk.XunitException" : "System.InvalidOperationException")}(failure);")
        {
            Members = name =>
            [
                $"readonly {helper} piisOutput;",
                "",
                "/// <summary>Takes the output of one test.</summary>",
                $"public {name}({helper} output) => piisOutput = output;",
            ],
        };
    }

    static TestFramework NUnit(bool hasToken) => new(
        "NUnit",
        _ => "[global::NUnit.Framework.Test]",
        Output: $"{NUnitContext}.Out.WriteLine",
        Cancellation: hasToken ? $"{NUnitContext}.CurrentContext.CancellationToken" : NoToken,
        Fail: "global::NUnit.Framework.Assert.Fail(failure);");

    static TestFramework MSTest() => new(
        "MSTest",
        _ => $"[global::{MSTestNamespace}.TestMethod]",
        Output: "TestContext.WriteLine",
        Cancellation: "TestContext.CancellationTokenSource.Token",
        Fail: $"throw new global::{MSTestNamespace}.AssertFailedException(failure);")
    {
        ClassAttribute = $"[global::{MSTestNamespace}.TestClass]",
        Members = _ =>
            ["/// <summary>Set by the runner.</summary>", $"public global::{MSTestNamespace}.TestContext TestContext {{ get; set; }}"],
    };
}
