using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Reading;
using static PiisDsl.Tests.Generator.GeneratedCodeChecks;

namespace PiisDsl.Tests.Generator;

/// <summary>Each mistake gives one problem, at the text between « and », and no compiler error on top of it.</summary>
public partial class ModelProblemTests
{
    const string T = "[Template] partial class Lamp";
    const string Generic = "System.Collections.Generic";
    const string Gate = "[Environment] partial class Gate { [Async] public void Shut() { } }";

    [Theory]
    [InlineData("NotPartial", "must be partial", "[Template] class «Lamp»;")]
    [InlineData("NotPartial", "which contains 'Lamp'", $"class «Outer» {{ {T}; }}")]
    [InlineData("UnsupportedType", "generic", "[Template] partial class «Lamp»<T> where T : struct;")]
    [InlineData("UnsupportedType", "generic", $"partial class «Outer»<T> {{ {T}; }}")]
    [InlineData("UnsupportedType", "'abstract'", "[Template] abstract partial class «Lamp»;")]
    [InlineData("UnsupportedType", "'static'", "[Template] static partial class «Lamp»;")]
    [InlineData("UnsupportedType", "'ref'", "[Template] ref partial struct «Lamp»;")]
    [InlineData("UnsupportedType", "file-local", "[Template] file partial class «Lamp»;")]
    [InlineData("UnsupportedType", "only one of", "[Template, Environment] partial class «Lamp»;")]
    [InlineData("NoConstructor", "without parameters", "[Template] partial record «Lamp»(bool On);")]
    [InlineData("GeneratedNameClash", "'Model'", $"{T} {{ bool «Model»; }}")]
    [InlineData("GeneratedNameClash", "'Specs'", "[Template] partial class «Specs»;")]
    [InlineData("GeneratedNameClash", "'PiisModel'", $"class Base {{ protected bool «PiisModel»; }} {T} : Base;")]
    [InlineData("UnsupportedInheritance", "another assembly", "[Template] partial class «Lamp» : Random;")]
    [InlineData("UnsupportedInheritance", "interfaces", "interface I { [Async] void Go() { } } [Template] partial class «Lamp» : I;")]
    [InlineData("UnsupportedInheritance", "generic", $"class Base<T> {{ bool «on»; }} {T} : Base<int>;")]
    [InlineData("UnsupportedInheritance", "not accessible", $"class Base {{ enum E {{ A }} E «e»; }} {T} : Base;")]
    [InlineData("UnsupportedState", "'string'", $"{T} {{ string «Name» {{ get; }} = \"\"; }}")]
    [InlineData("UnsupportedState", "'char'", $"{T} {{ char «c»; }}")]
    [InlineData("UnsupportedState", "give it a member", $"enum E {{ }} {T} {{ E «e»; }}")]
    [InlineData("UnsupportedState", "take it as a parameter", $"{Gate} {T} {{ Gate? «gate»; }}")]
    [InlineData("UnsupportedState", "take them as a parameter", $"{T} {{ Others<Lamp>? «others»; }}")]
    [InlineData("UnsupportedState", "a sealed record", $"record Note(bool On); {T} {{ Note? «note»; }}")]
    [InlineData("UnsupportedState", "a class that it derives from", $"interface I; {T} : I {{ I? «peer»; }}")]
    [InlineData("UnsupportedState", "another assembly", $"{T} {{ System.Threading.SpinLock «id»; }}")]
    [InlineData("UnsupportedState", "holds the type 'string'", $"{T} {{ (bool, string) «pair»; }}")]
    [InlineData("UnsupportedState", "'double'", $"struct S {{ double «x»; }} {T} {{ S s; }}")]
    [InlineData("UnsupportedState", "Dictionary", $"{T} {{ {Generic}.Stack<bool> «stack» = []; }}")]
    [InlineData("UnsupportedState", "no collection or object in it", $"{T} {{ {Generic}.List<{Generic}.List<bool>> «lists» = []; }}")]
    [InlineData("BadKey", "at most 4 agents", $"{T} {{ {Generic}.HashSet<(Lamp, Lamp, Lamp, Lamp, Lamp)> «set» = []; }}")]
    [InlineData("BadKey", "remove the Equals", $"{T} {{ {Generic}.HashSet<Lamp> «set» = []; public override int GetHashCode() => 0; }}")]
    [InlineData("BadKey", "A key of 'map' must be", $"{T} {{ {Generic}.Dictionary<(bool, bool)?, bool> «map» = []; }}")]
    [InlineData("UnsupportedState", "array of arrays", $"{T} {{ bool[,] «grid» = new bool[2, 2]; }}")]
    [InlineData("UnsupportedState", "not plain to see", $"{T} {{ static int N => 2; bool[] «bits» = new bool[N]; }}")]
    [InlineData("UnsupportedState", "not plain to see", $"{T} {{ bool[][] «rows» = new bool[2][]; }}")]
    [InlineData("UnsupportedState", "one length", $"{T} {{ bool[][] «rows» = [[true], [true, true]]; }}")]
    [InlineData("UnsupportedState", "hold itself", $"struct S {{ [Capacity(1)] {Generic}.Queue<S> «rest»; }} {T} {{ S s; }}")]
    [InlineData("UnsupportedState", "generic struct", $"struct S<V> {{ V «value»; }} {T} {{ S<bool> s; }}")]
    [InlineData("UnsupportedState", "not accessible", $"struct S {{ enum E {{ A }} E «e»; }} {T} {{ S s; }}")]
    [InlineData("UnsupportedState", "parameter 'on'", $"struct S(bool «on») {{ bool On => on; }} {T} {{ S s; }}")]
    [InlineData("MissingRange", "Each integer in 'cells'", $"{T} {{ short[] «cells» = [1]; }}")]
    [InlineData("MissingRange", "'N'", $"record struct S(uint «N»); {T} {{ S s; }}")]
    [InlineData("BadRange", "the member that it bounds", $"record struct S(byte N); {T} {{ [«Between(0, 1)»] S s; }}")]
    [InlineData("BadRange", "64 bits", $"{T} {{ [«Between(long.MinValue, long.MaxValue)»] long? n; }}")]
    [InlineData("BadRange", "1..255", $"{T} {{ [«Capacity(0)»] {Generic}.Queue<bool> inbox = []; }}")]
    [InlineData("BadRange", "for a Queue<T>", $"{T} {{ [«Capacity(2)»] bool[] bits = [true]; }}")]
    [InlineData("BadReference", "A record has no identity", "[Template] partial record Lamp { Lamp? «next»; }")]
    [InlineData("BadReference", "A struct has no identity", "[Template] partial struct Lamp { [Async] void Go(Lamp? «other») { } }")]
    [InlineData("BadReference", "has no agents", $"{T} {{ [Async] void Go(Others<string> «others») {{ }} }}")]
    [InlineData("BadReference", "generic", $"class Base<V>; {T} : Base<int> {{ Base<int>? «next»; }}")]
    [InlineData("BadReference", "environment", $"class Base; [Environment] partial class Gate : Base; {T} : Base {{ Base? «b»; }}")]
    [InlineData("BadInitial", "merge the two", $"{T} {{ [Initial] void A() {{ }} [Initial] void «B»() {{ }} }}")]
    [InlineData("BadInitial", "override it", $"class Base {{ [Initial] void A() {{ }} }} {T} : Base {{ [Initial] void «B»() {{ }} }}")]
    [InlineData("BadInitial", "two methods", $"{T} {{ [Initial, Async] void «Go»() {{ }} }}")]
    [InlineData("BadInitial", "static", $"{T} {{ [Initial] static void «Start»() {{ }} }}")]
    [InlineData("BadInitial", "starts by itself", $"{T} {{ [Initial] void Start(Lamp «other») {{ }} }}")]
    [InlineData("BadInitial", "before the environment", $"{Gate} {T} {{ [Initial] void Start(Gate «gate») {{ }} }}")]
    [InlineData("BadTemplateOption", "no identity", "[Template(Topology = «Topology.Ring»)] partial record Lamp;")]
    [InlineData("BadTemplateOption", "Topology.None", "[Template(Topology = «(Topology)3»)] partial class Lamp;")]
    [InlineData("BadTemplateOption", "1..10,000", "[Template(Instances = «-1»)] partial class Lamp;")]
    [InlineData("BadTemplateOption", "inherits Topology.Ring", """
        [Template(Topology = Topology.Ring)] partial class Base; [Template(Topology = «Topology.Line»)] partial class Lamp : Base;
        """)]
    [InlineData("GeneratedNameClash", "'Next'", "[Template(Topology = Topology.Ring)] partial class Lamp { Lamp? «Next»; }")]
    [InlineData("BadVisibility", "remove [Visible]", $"{T} {{ [«Visible»] bool on; }}")]
    [InlineData("BadVisibility", "remove [Hidden]", "[Environment] partial class Gate { [«Hidden»] bool on; }")]
    [InlineData("BadVisibility", "not state", $"{T} {{ [«Hidden»] bool On => true; }}")]
    [InlineData("UnsupportedState", "subscribers", $"{T} {{ event Action? «Changed»; }}")]
    [InlineData("UnsupportedState", "parameter 'on'", $"{T}(bool «on» = false) {{ [Async] void Go() => on = true; }}")]
    [InlineData("MissingRange", "[Between(min, max)]", $"{T} {{ ulong? «n»; }}")]
    [InlineData("MissingRange", "'by'", $"{T} {{ [Async] void Go(ushort «by») {{ }} }}")]
    [InlineData("BadRange", "empty", $"{T} {{ [«Between(2, 1)»] int n; }}")]
    [InlineData("BadRange", "0..255", $"{T} {{ [«Between(0, 256)»] byte n; }}")]
    [InlineData("BadRange", "does not fit 'ulong'", $"{T} {{ [«Between(-1, 1)»] ulong n; }}")]
    [InlineData("BadRange", "for integers", $"{T} {{ [«Between(0, 1)»] bool on; }}")]
    [InlineData("BadRange", "not state", $"{T} {{ [«Between(0, 1)»] int N => 2; }}")]
    [InlineData("InitialValueOutOfRange", "starts as 0, outside 1..3", $"{T} {{ [Between(1, 3)] int «n»; }}")]
    [InlineData("InitialValueOutOfRange", "starts as 4", $"{T} {{ [Between(1, 3)] int N {{ get; set; }} = «2 + 2»; }}")]
    [InlineData("InitialValueOutOfRange", "starts as 9", $"{T} {{ [Between(1, 3)] int n = 1; Lamp() {{ n = «9»; }} }}")]
    [InlineData("InitialValueOutOfRange", "the members of E", $"enum E {{ A = 1 }} {T} {{ E «e»; }}")]
    [InlineData("TooManyBits", "4,097 bits", "[Template] partial class «Lamp» { byte[] bytes = new byte[512]; bool on; }")]
    [InlineData("TooManyBits", "17,179,869,176 bits", "[Template] partial class «Lamp» { byte[] bytes = new byte[int.MaxValue]; }")]
    [InlineData("BadAction", "Strong or Optional", $"{T} {{ [Async(Strong = true, Optional = true)] void «Go»() {{ }} }}")]
    [InlineData("BadAction", "both", $"{T} {{ [Async, Sync] void «Go»() {{ }} }}")]
    [InlineData("BadAction", "static", $"{T} {{ [Async] static void «Go»() {{ }} }}")]
    [InlineData("BadAction", "C# async", $"{T} {{ [Async] async void «Go»() {{ }} }}")]
    [InlineData("BadAction", "generic", $"{T} {{ [Async] void «Go»<T>() {{ }} }}")]
    [InlineData("BadAction", "no body", $"{T} {{ [Async] partial void «Go»(); }}")]
    [InlineData("BadAction", "must return", $"{T} {{ [Async] int «Go»() => 1; }}")]
    [InlineData("BadAction", "ordinary", $"{T} {{ bool On {{ [Async] «get» => true; }} }}")]
    [InlineData("BadAction", "another action", $"{T} {{ [Async] void Go() {{ }} [Sync] void «Go»(bool on) {{ }} }}")]
    [InlineData("BadParameter", "by value", $"{T} {{ [Async] void Go(out bool «on») => on = true; }}")]
    [InlineData("BadParameter", "'bool[]'", $"{T} {{ [Async] void Go(params bool[] «on») {{ }} }}")]
    [InlineData("BadParameter", "sync action", $"{T} {{ [Sync] void Go(Lamp «other») {{ }} }}")]
    [InlineData("BadParameter", "A handler", $"{T} {{ [Async] void Go() {{ }} [OnOthers(\"Go\")] void Dim(Others<Lamp> «all») {{ }} }}")]
    [InlineData("BadParameter", "sync action", $"{T} {{ [Sync] void Go((Lamp, bool) «pair») {{ }} }}")]
    [InlineData("BadParameter", "a choice is", $"{T} {{ [Async] void Go((bool, bool)? «pair») {{ }} }}")]
    [InlineData("BadParameter", "mark 'Door' as an [Environment]", $"class Door; {T} {{ [Async] void Go(Door «door») {{ }} }}")]
    [InlineData("BadParameter", "second", $"{Gate} {T} {{ [Async] void Go(Gate a, Gate «b») {{ }} }}")]
    [InlineData("BadParameter", "'ref Gate'", $"[Environment] partial struct Gate; {T} {{ [Async] void Go(Gate «gate») {{ }} }}")]
    [InlineData("BadParameter", "'this'", "[Environment] partial class Gate { [Async] void Go(Gate «gate») { } }")]
    [InlineData("TooManyChoices", "1,048,576", $"{T} {{ [Async] void «Go»(byte a, byte b, byte c) {{ }} }}")]
    [InlineData("BadGuard", "such as 'ready'", $"{T} {{ bool on, ready; [Async(When = «\"raedy\"»)] void Go() {{ }} }}")]
    [InlineData("BadGuard", "'Other.On'", $$"""
        class Other { public bool On; } {{T}} { bool On; [Async(When = «nameof(Other.On)»)] void Go() { } }
        """)]
    [InlineData("BadGuard", "not an expression", $"{T} {{ bool on; [Async(When = «\"!on\"»)] void Go() {{ }} }}")]
    [InlineData("BadGuard", "is the environment's", $$"""
        [Environment] partial class Door { public bool On; } {{T}} { bool On; [Async(When = «nameof(door.On)»)] void Go(Door door) { } }
        """)]
    [InlineData("BadGuard", "must be a bool", $"{T} {{ byte n; [Async(When = «nameof(n)»)] void Go() {{ }} }}")]
    [InlineData("BadGuard", "those of 'Go'", $"{T} {{ bool Can(byte n) => true; [Async(When = «nameof(Can)»)] void Go(bool on) {{ }} }}")]
    [InlineData("BadGuard", "overloads", $$"""
        {{T}} { bool Can() => true; bool Can(bool on) => on; [Async(When = «"Can"»)] void Go(bool on) { } }
        """)]
    [InlineData("BadGuard", "is an action", $"{T} {{ [Async(When = «nameof(Go)»)] bool Go() => true; }}")]
    [InlineData("BadHandler", "not an async action", $"{T} {{ [OnOthers(«\"Typo\"»)] void Dim() {{ }} }}")]
    [InlineData("BadHandler", "not an async action", $$"""
        [Template] partial class Other; {{T}} { [OnOthers(«"Other.Typo"»)] void Dim() { } }
        """)]
    [InlineData("BadHandler", "not an async action of Room", $$"""
        [Composition(typeof(Lamp))] partial class Room; {{T}} { [OnOthers(«"Typo"»)] void Dim() { } }
        """)]
    [InlineData("BadHandler", "Both 'A' and 'B' inherit 'Base.Go'", $$"""
        class Base { [Async] public void Go() { } } [Template] partial class A : Base; [Template] partial class B : Base;
        [Composition(typeof(A), typeof(B), typeof(Lamp))] partial class Room; {{T}} { [OnOthers(«nameof(Base.Go)»)] void Dim() { } }
        """)]
    [InlineData("BadHandler", "not an async action of Lamp", $$"""
        class Base { [Async] public void Go() { } } [Environment] partial class A : Base; {{T}} { [OnOthers(«"Base.Go"»)] void Dim() { } }
        """)]
    [InlineData("BadHandler", "choice parameters", $$"""
        {{T}} { [Async] void Go([Between(0, 2)] int n) { } [OnPartner("Go")] void «Dim»([Between(0, 1)] int n) { } }
        """)]
    [InlineData("BadHandler", "sync action", $"{T} {{ [Sync] void Go() {{ }} [OnOthers(«nameof(Go)»)] void Dim() {{ }} }}")]
    [InlineData("BadHandler", "second", $$"""
        {{T}} { [Async] void Go() { } [OnOthers("Go")] void A() { } [OnOthers(«"Go"»)] void B() { } }
        """)]
    [InlineData("BadHandler", "choice parameters", $$"""
        {{T}} { [Async] void Go(byte n) { } [OnPartner("Go")] void «Dim»(bool on) { } }
        """)]
    [InlineData("BadHandler", "the environment", $"{Gate} {T} {{ [OnOthers(\"Gate.Shut\")] void Dim(Gate «gate») {{ }} }}")]
    [InlineData("BadHandler", "Only agents", "[Environment] partial class Gate { [OnOthers(\"Go\")] void «Dim»() { } }")]
    [InlineData("BadEnvironment", "two environments", $$"""
        {{Gate}} [Environment] partial class Door; {{T}} { [Async] void Go(Gate a, Door «b») { } }
        """)]
    [InlineData("BadComposition", "needs templates", "[«Composition»] partial class Room;")]
    [InlineData("BadComposition", "not a [Template]", "[Composition(typeof(«string»))] partial class Room;")]
    [InlineData("BadComposition", "twice", $"{T}; [Composition(typeof(Lamp), typeof(«Lamp»))] partial class Room;")]
    [InlineData("BadComposition", "tell apart", $$"""
        namespace A { {{T}}; } {{T}}; [Composition(typeof(Lamp), typeof(A.Lamp))] partial class «Room»;
        """)]
    [InlineData("BadSpecName", "identifier", $"[Spec(«\"no spaces\"», \"true\")] {T};")]
    [InlineData("BadSpecName", "reserved", $"[Spec(«\"ToString\"», \"true\")] {T};")]
    [InlineData("BadSpecName", "another spec", $"[Spec(\"A\", \"true\"), Spec(«\"A\"», \"true\")] {T};")]
    [InlineData("BadSpecOption", "negative", $"[Spec(\"A\", \"true\", MaxAgents = «-1»)] {T};")]
    [InlineData("BadSpecOption", "Outcome.Holds", $"[Spec(\"A\", \"true\", Expect = «(Outcome)7»)] {T};")]
    [InlineData("OutsideTemplate", "never be checked", $"[«Spec(\"A\", \"true\")»] class Base; {T} : Base;")]
    [InlineData("OutsideTemplate", "never be taken", "class Lamp { [«Async»] void Go() { } }")]
    public void A_mistake_is_reported_once_at_its_place(string kind, string words, string marked)
    {
        var run = new GeneratorRun(Marks().Replace(marked, ""));
        var problem = Assert.Single(run.Readings.SelectMany(reading => reading.OwnProblems));
        var span = problem.Location.SourceSpan;

        Assert.Equal(kind, problem.Kind.ToString());
        Assert.Contains(words, problem.Message, StringComparison.Ordinal);
        Assert.Equal(marked, problem.Location.SourceTree!.ToString().Insert(span.End, "»").Insert(span.Start, "«"));
        Assert.Empty(run.Complaints);
    }

    [Theory]
    [InlineData("[Composition(typeof(Lamp))] partial class Room;", "BadComposition")]
    [InlineData("[Template] partial class Train { [Async] void Go(Gate gate) { } }", "BadEnvironment")]
    public void All_types_of_a_model_must_be_in_one_assembly(string source, string kind)
    {
        var library = new GeneratorRun(
            GeneratorRun.Compile("[Template] public partial class Lamp; [Environment] public partial class Gate;")
            .WithAssemblyName("Library"));
        var run = new GeneratorRun(GeneratorRun.Compile(source).AddReferences(MetadataReference.CreateFromImage(library.Emit())));
        Assert.Equal(kind, Assert.Single(run.Readings.SelectMany(reading => reading.OwnProblems)).Kind.ToString());
        Assert.Empty(run.Complaints);
    }

    [Theory]
    [InlineData("[assembly: VerifySpecs(typeof(string))]", "is not a [Template]")]
    [InlineData($"[assembly: VerifySpecs(typeof(Lamp))] {T};", "has no [Spec]")]
    public void VerifySpecs_must_give_tests(string source, string words)
    {
        List<ModelProblem> problems = [];
        Assert.Empty(StrayAttributes.ReadVerifySpecs(new GeneratorRun(source).Output, problems));
        Assert.Contains(words, Assert.Single(problems).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_broken_template_fails_its_own_tests_and_hides_no_other()
    {
        var run = new GeneratorRun($$"""
            {{Template}} partial class Good {{Body}}
            {{Template}} partial class Bad { uint n; static object Use => Specs.Dark; }
            {{Template}} class Whole {{Body}}
            [Composition(typeof(Good), typeof(Bad)), Spec("Both", "true")] partial class Pair;
            """);
        var failures = run.RunTests().Where(test => test.Value is not null).Select(test => test.Key["PiisSpecs.".Length..]);

        Assert.Equal(["Bad.Dark", "Bad.Stays", "Pair.Both", "Whole.Dark", "Whole.Stays"], failures);
        Assert.Equal(2, run.ModelOf("Good").CountStates(1));
        Assert.Equal(
            "Bad has errors. The integer 'n' needs a range; add [Between(min, max)], or make it an int or a long.",
            Assert.Throws<ModelException>(() => run.ModelOf("Bad").Specs[0].Verify()).Message);
    }

    [Theory]
    [InlineData("bool Added { get; set; }", true)]
    [InlineData("[Async] void Added() { }", true)]
    [InlineData("protected override void Added() { }", true)]
    [InlineData("public override string ToString() => nameof(Lamp);", false)]
    public void What_another_generator_adds_to_a_model_is_not_dropped_silently(string member, bool isReported)
    {
        var run = new GeneratorRun($"class Base {{ protected virtual void Added() {{ }} }} {T} : Base;");
        var output = run.Output.AddSyntaxTrees(
            GeneratorRun.Parse($"partial class Lamp {{ {member} }}").WithFilePath(Path.Combine("Other", "Other.Generator", "Lamp.g.cs")));
        var problems = ModelReader.Read(output.GetTypeByMetadataName("Lamp"), output, default).OwnProblems;
        Assert.Equal(isReported, problems.Any(problem => problem.Message.Contains("generator adds 'Added'", StringComparison.Ordinal)));
    }

    [GeneratedRegex("[«»]")]
    private static partial Regex Marks();
}
