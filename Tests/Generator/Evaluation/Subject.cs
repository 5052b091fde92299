using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator.Evaluation;
using PiisDsl.Generator.Lowering;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>A model in source form, whose tables can be had both ways: by evaluating it, and by compiling and running it.</summary>
internal sealed class Subject(Compilation compilation, string typeName = "Agent")
{
    static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Subjects",
        [],
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(TemplateAttribute).Assembly.Location)],
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

    public Compilation Compilation => compilation;

    public ModelReading Reading { get; } = ModelReader.Read(compilation.GetTypeByMetadataName(typeName)!, compilation, default);

    public static CSharpCompilation Compile(IEnumerable<string> sources, bool checksOverflow = false, CSharpParseOptions? options = null) =>
        Empty.WithOptions(Empty.Options.WithOverflowChecks(checksOverflow))
            .AddSyntaxTrees(sources.Select(source => CSharpSyntaxTree.ParseText($"using System; using PiisDsl;\n{source}", options)));

    public static Subject Of(string source) => new(Compile([source]));

    /// <summary>A template with the given members, and a field <c>x</c> from 0 to 9.</summary>
    public static Subject WithMembers(string members, string otherTypes = "") =>
        Of($"[Template] partial class Agent {{ [Between(0, 9)] int x;\n{members}\n}}\n{otherTypes}");

    public static Assembly Load(Compilation compilation)
    {
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    }

    public static string TextAt(Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);

    public LoweredModel Lower() => ModelLowering.Lower(Reading, compilation, default);

    /// <summary>Evaluates the model, with a label for every proposition. The program goes through its text on the way.</summary>
    public TableEvaluation Evaluate()
    {
        var lowered = Lower();
        var program = ProgramText.Read(ProgramText.Format, ProgramText.Write(lowered.Program));
        Assert.Equal(lowered.Program, program);
        var labelled = Reading.Components.SelectMany((part, index) => part.Propositions.Select((_, proposition) => (index, proposition)));
        return TableEvaluator.Evaluate(Reading, lowered with { Program = program }, labelled, default);
    }

    /// <summary>Asserts that the model is evaluated, with every label, and as the real methods run.</summary>
    public IReadOnlyList<EvaluatedTable> AssertAgrees()
    {
        Assert.Empty(Reading.Problems);
        var evaluation = Evaluate();
        Assert.Null(evaluation.Fallback);
        Assert.Null(FindDifference(evaluation.Tables!, Load(compilation)));
        Assert.Equal(
            Reading.Components.Select(component => component.Propositions.Count), evaluation.Tables!.Select(table => table.Labels.Count));
        return evaluation.Tables!;
    }

    public string? FindDifference(IReadOnlyList<EvaluatedTable> evaluated, Assembly compiled)
    {
        var machines = Reading.Components.Select(component => new ReflectedMachine(component, compiled)).ToList();
        var real = new Tabulator(new LinkedModel(Reading.Shape), machines, Budget.States, _ => { }).Build();
        for (int index = 0; index < real.Length; index++)
        {
            var (table, instance) = (evaluated[index], new Instance(Reading.Shape.Component(index), machines[index]));
            var expected = Describe(instance, real[index].States, real[index].Rows);
            var actual = Describe(instance, table.States, table.Rows);
            if (!expected.SequenceEqual(actual) || !real[index].States.SequenceEqual(table.States))
                return $"real: {expected.Except(actual).FirstOrDefault()}\nevaluated: {actual.Except(expected).FirstOrDefault()}";

            instance.Reset();
            foreach (var label in table.Labels)
            {
                for (int state = 0; state < table.States.Count; state++)
                {
                    instance.Load(table.States[state]);
                    if (Call.Proposition(instance, label.Proposition, out long? value).Fault is not null || value != label.Values[state])
                        return $"{instance.Shape.Propositions[label.Proposition].Name} in {instance.Layout.Format(instance.State)}";
                }
            }
        }

        return null;
    }

    static List<string> Describe(Instance instance, IReadOnlyList<ulong> states, IEnumerable<IEnumerable<Row>> rows) =>
    [
        .. rows.SelectMany((routineRows, routine) => routineRows.Select(row =>
            $"{instance.Shape.Routines[routine].Name}#{row.Choice} from {row.From}/{row.EnvironmentFrom} to " +
            $"{(row.IsFault ? $"fault {row.To}" : instance.Layout.Format(states[row.To]))}/{row.EnvironmentTo}")),
    ];
}
