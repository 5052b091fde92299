using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Tests.Generator;
using static PiisDsl.Tests.Analyzers.EditorSession;

namespace PiisDsl.Tests.Drivers;

public class BindingTests
{
    const string Model = """
        [Environment] public partial class Desk { public bool IsBusy; }
        [Template] public partial class Clerk
        {
            [Between(0, 300)] int files;
            readonly bool[] marks = new bool[2];
            [Async] void Give(Desk desk, Clerk to, [Between(0, 300)] int amount) => (to.files, desk.IsBusy) = (amount, true);
            [OnOthers(nameof(Give))] void Watch() { }
        }

        """;

    const string Fitting = "public bool IsBusy => true; public void Give(int clerk, int to, int amount) { }";

    [Theory]
    [InlineData("[Driver(«typeof(Desk)»)] class D { }", "not a [Template] or a [Composition]")]
    [InlineData("[Driver(typeof(Clerk))] abstract class «D» { }", "cannot be abstract")]
    [InlineData("[Driver(typeof(Clerk))] class «D»<T> { }", "cannot be generic")]
    [InlineData("class Outer { [Driver(typeof(Clerk))] class «D» { } }", "make it internal")]
    [InlineData("[Driver(typeof(Clerk))] class «D»(int size) { int Size => size; }", "constructor without parameters")]
    [InlineData($"[Driver(typeof(Clerk), Agents = «-1»)] class D {{ {Fitting} }}", "within 1..10000")]
    [InlineData($"[Driver(typeof(Clerk), PatienceMilliseconds = «0»)] class D {{ {Fitting} }}", "at least 1")]
    public Task An_unusable_driver_is_an_error(string driver, string words) => Check(Model + driver, $"PIIS070 {words}");

    [Theory]
    [InlineData("public void «Give»(int to, int amount) { }", "takes (int clerk, int to, int amount)")]
    [InlineData("public void «Give»(int clerk, int amount, int to) { }", "takes (int clerk, int to, int amount)")]
    [InlineData("public void «Give»(int clerk, int to, byte amount) { }", "takes (int clerk, int to, int amount)")]
    [InlineData("public int «Give»(int clerk, int to, int amount) => 0;", "returns void, bool")]
    [InlineData("public static void «Give»(int clerk, int to, int amount) { }", "instance method")]
    [InlineData("public async void «Give»(int clerk, int to, int amount) => await System.Threading.Tasks.Task.Yield();", "return a Task")]
    [InlineData("public int «IsBusy» => 0;", "give bool")]
    [InlineData("public int «files» => 0;", "takes (int agent)")]
    [InlineData("public bool[] «marks»(int clerk) => [];", "cannot be observed as a whole")]
    public Task A_wrong_signature_is_an_error(string member, string words) =>
        Check($"{Model}[Driver(typeof(Clerk))] class D {{ {member} }}", $"PIIS071 {words}");

    [Theory]
    [InlineData("public int «Files»(int clerk) => 0;", "Did you mean 'files'?")]
    [InlineData("public int «filesAsync»(int clerk) => 0;", "Did you mean 'files'?")]
    [InlineData("int «files»(int clerk) => 0;", "not public")]
    [InlineData("public void «Watch»(int clerk) { }", "perform 'Give' instead")]
    public Task A_member_that_nearly_matches_is_a_warning(string member, string words) =>
        Check($"{Model}[Driver(typeof(Clerk))] class D {{ {Fitting} {member} }}", $"PIIS072 {words}");

    [Fact]
    public Task Other_members_are_left_alone() => Check($$"""
        {{Model}}[Driver(typeof(Clerk))] class D
        {
            {{Fitting}}
            readonly int[] files = [];
            public int Given => files.Length;
            public void Give(string name) { }
            public override string ToString() => "";
        }
        """);

    [Fact]
    public Task A_driver_that_performs_nothing_gets_stubs() => CheckFix(
        Model + "[Driver(typeof(Clerk))] class «D»;",
        "PIIS073 performs no action",
        "Add stubs for actions and observations",
        Model + """
            [Driver(typeof(Clerk))] class D
            {
                public bool IsBusy => throw new NotImplementedException();

                public void Give(int clerk, int to, int amount) => throw new NotImplementedException();
            }
            """);

    [Fact]
    public Task A_driver_that_observes_nothing_gets_stubs() => CheckFix(
        Model + "[Driver(typeof(Clerk))] class «D»\n{\n    public void Give(int clerk, int to, int amount) { }\n}",
        "PIIS073 observes nothing",
        "Add stubs for actions and observations",
        Model + """
            [Driver(typeof(Clerk))] class D
            {
                public void Give(int clerk, int to, int amount) { }

                public bool IsBusy => throw new NotImplementedException();
            }
            """);

    [Fact]
    public void A_model_of_another_assembly_is_bound_when_the_test_runs_and_from_CSharp_8()
    {
        const string Drivers = """
            using PiisDsl;
            using PiisDsl.Tests.Drivers.Signatures;
            [Driver(typeof(Courier), MaxSteps = 50)] class Right
            {
                public int? Chief { get; set; }
                public void Hand(int courier, int to, long amount, int? chief) => Chief = chief;
                public string Unrelated(object thing) => "";
            }
            [Driver(typeof(Courier), PatienceMilliseconds = 50)] class Wrong : Right { public new int? Chief => 0; }
            [Driver(typeof(Courier))] class Unnamed { public void Hand(int courier, int a, long b, int? c) { } }
            [Driver(typeof(Courier))] abstract class Broken { }
            """;
        var library = MetadataReference.CreateFromFile(typeof(BindingTests).Assembly.Location);
        var source = CSharpSyntaxTree.ParseText(Drivers, new CSharpParseOptions(LanguageVersion.CSharp8));
        var project = GeneratorRun.Compile().RemoveAllSyntaxTrees().AddSyntaxTrees(source).AddReferences(library);

        var results = new GeneratorRun(project).RunTests();

        Assert.Null(results["PiisSpecs.Right.Conforms"]);
        Assert.Matches("(?s)Wrong differs from Courier.*Open in a browser", results["PiisSpecs.Wrong.Conforms"].Message);
        Assert.Contains("the same names as there", Assert.IsType<ModelException>(results["PiisSpecs.Unnamed.Conforms"]).Message);
        Assert.Contains("cannot be abstract", results["PiisSpecs.Broken.Conforms"].Message);
    }

    [Fact]
    public void A_fault_of_the_model_is_not_blamed_on_the_code()
    {
        var run = new GeneratorRun("""
            [Template] partial class Tank { [Between(0, 1)] int level; [Async] void Fill() => level++; }
            [Driver(typeof(Tank))] class Pump { public bool Fill(int tank) => true; }
            """);

        Assert.Contains("Tank.Fill faults", Assert.IsType<ModelException>(run.RunTests()["PiisSpecs.Pump.Conforms"]).Message);
    }
}
