namespace PiisDsl.Generator.Emit;

/// <summary>How one test framework spells the parts of a generated test.</summary>
/// <param name="TestAttribute">Marks a test, given its short name as a literal.</param>
/// <param name="Output">Takes a line for the test's own output.</param>
/// <param name="Fail">A statement that fails the test with the message in the variable <c>failure</c>.</param>
internal sealed record TestFramework(string Name, Func<string, string> TestAttribute, string Output, string Cancellation, string Fail)
{
    const string MSTestNamespace = "Microsoft.VisualStudio.TestTools.UnitTesting";
    const string NUnitContext = "global::NUnit.Framework.TestContext";
    const string XunitContext = "global::Xunit.TestContext.Current";
    const string TUnitContext = "global::TUnit.Core.TestContext.Current";
    const string FileName = "global::System.IO.Path.GetFileName(path)";
    const string NoToken = "global::System.Threading.CancellationToken.None";

    public string? ClassAttribute { get; init; }

    /// <summary>The members through which the runner hands over its services, given the name of the class.</summary>
    public Func<string, string[]> Members { get; init; } = _ => [];

    /// <summary>Takes the path of a file for the test's result; null where the framework has no attachments.</summary>
    public string? Attach { get; init; }

    /// <summary>Null where the framework finds tests by reflection.</summary>
    public Action<CodeWriter, TestClass>? WriteRegistration { get; init; }

    /// <summary>Every framework that the project references, since only the runner knows which of them it will run.</summary>
    public static IEnumerable<TestFramework> ReferencedBy(Compilation compilation)
    {
        bool hasAssertions = Has("Xunit.Sdk.XunitException");
        if (Has("Xunit.v3.FactTestCaseFactory"))
            yield return Xunit3(hasAssertions) with { WriteRegistration = TestRegistration.WriteForXunit };
        else if (Has("Xunit.FactAttribute") && Has("Xunit.TestContext"))
            yield return Xunit3(hasAssertions);
        else if (Has("Xunit.FactAttribute") && Has("Xunit.Abstractions.ITestOutputHelper"))
            yield return Xunit("global::Xunit.Abstractions.ITestOutputHelper", hasAssertions);
        if (Has("NUnit.Framework.TestAttribute"))
            yield return NUnit(member => HasMember("NUnit.Framework.TestContext", member));
        if (Has($"{MSTestNamespace}.TestMethodAttribute"))
            yield return MSTest(member => HasMember($"{MSTestNamespace}.TestContext", member));
        if (Has("TUnit.Core.IDynamicTestSource") && HasMember("TUnit.Core.TestContext", "Execution"))
            yield return TUnit();

        bool Has(string type) => !compilation.GetTypesByMetadataName(type).IsEmpty;
        bool HasMember(string type, string member) =>
            compilation.GetTypesByMetadataName(type).Any(found => !found.GetMembers(member).IsEmpty);
    }

    static TestFramework Xunit(string helper, bool hasAssertions) => new(
        "Xunit",
        name => $"[global::Xunit.Fact(DisplayName = {name})]",
        Output: "piisOutput.WriteLine",
        Cancellation: NoToken,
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

    static TestFramework Xunit3(bool hasAssertions) => Xunit("global::Xunit.ITestOutputHelper", hasAssertions) with
    {
        Cancellation = $"{XunitContext}.CancellationToken",
        Attach = $"path => {XunitContext}.AddAttachment({FileName}, global::System.IO.File.ReadAllBytes(path), \"text/html\")",
    };

    static TestFramework NUnit(Predicate<string> contextHas) => new(
        "NUnit",
        _ => "[global::NUnit.Framework.Test]",
        Output: $"{NUnitContext}.Out.WriteLine",
        Cancellation: contextHas("CancellationToken") ? $"{NUnitContext}.CurrentContext.CancellationToken" : NoToken,
        Fail: "global::NUnit.Framework.Assert.Fail(failure);")
    {
        Attach = contextHas("AddTestAttachment") ? $"path => {NUnitContext}.AddTestAttachment(path)" : null,
    };

    static TestFramework MSTest(Predicate<string> contextHas) => new(
        "MSTest",
        _ => $"[global::{MSTestNamespace}.TestMethod]",
        Output: "TestContext.WriteLine",
        Cancellation: contextHas("CancellationToken") ? "TestContext.CancellationToken" : "TestContext.CancellationTokenSource.Token",
        Fail: $"throw new global::{MSTestNamespace}.AssertFailedException(failure);")
    {
        ClassAttribute = $"[global::{MSTestNamespace}.TestClass]",
        Members = _ =>
            ["/// <summary>Set by the runner.</summary>", $"public global::{MSTestNamespace}.TestContext TestContext {{ get; set; }}"],
        Attach = contextHas("AddResultFile") ? "TestContext.AddResultFile" : null,
    };

    static TestFramework TUnit() => new(
        "TUnit",
        _ => "[global::TUnit.Core.Test]",
        Output: $"{TUnitContext}.Output.WriteLine",
        Cancellation: $"{TUnitContext}.Execution.CancellationToken",
        Fail: "throw new global::System.InvalidOperationException(failure);")
    {
        Attach = $"path => {TUnitContext}.Output.AttachArtifact(new() {{ File = new(path), DisplayName = {FileName} }})",
        WriteRegistration = TestRegistration.WriteForTUnit,
    };
}
