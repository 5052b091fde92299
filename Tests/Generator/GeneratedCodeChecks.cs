using System.Reflection;
using Microsoft.CodeAnalysis;
using PiisDsl.CompilerServices;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Numbers;

namespace PiisDsl.Tests.Generator;

/// <summary>What must be true of the generated code of any valid source.</summary>
internal static class GeneratedCodeChecks
{
    /// <summary>Specs for any template that has a proposition <c>On</c> which can become true and then stays so.</summary>
    public const string Specs =
        """[Spec("Stays", "forall i: AG (i.On -> AG i.On)"), Spec("Dark", "forall i: AG !i.On", Expect = Outcome.Fails)]""";

    public const string Template = $"[Template] {Specs}";

    public const string Body = "{ public bool On { get; private set; } [Async] void Go() => On = true; }";

    const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Static;

    /// <summary>Checks the source with nullable on, and again with it off and with overflow checks on.</summary>
    public static GeneratorRun Works(params string[] sources)
    {
        var input = GeneratorRun.Compile(sources);
        var otherOptions = input.Options.WithOverflowChecks(true).WithNullableContextOptions(NullableContextOptions.Disable);
        Works(new GeneratorRun(input.WithOptions(otherOptions)));
        return Works(new GeneratorRun(input));
    }

    public static GeneratorRun Works(GeneratorRun run)
    {
        var readings = run.Readings.ToList();
        Assert.Empty(readings.SelectMany(reading => reading.Problems).Select(problem => problem.Message));

        var tests = run.RunTests();
        Assert.NotEmpty(tests);
        Assert.Equal(readings.Sum(reading => reading.Specs.Count), tests.Count);
        Assert.All(tests.Values, Assert.Null);

        foreach (var reading in readings.Where(reading => reading.Role is TypeRole.Template or TypeRole.Composition))
            MachinesAgreeWithTables(reading, run.Assembly);
        return run;
    }

    static void MachinesAgreeWithTables(ModelReading reading, Assembly assembly)
    {
        var definitions = reading.Components.Select(Describe).ToList();
        Assert.Equal(reading.Components.Select(component => component.Shape), definitions.Select(definition => definition.ToShape()));

        if (reading.Shape.RefersToAgents || Integers.AreIn(reading.Shape))
            return;

        var population = new Population(reading.Shape, [.. reading.Shape.Templates.Select(_ => 1)]);
        var system = new Neighbourhood(population, component => definitions[component].CreateMachine());
        List<IMachine> machines = [.. definitions.Select((_, component) => system.Machines[population.MemberOf(component, 0)])];
        var real = new Tabulator(new TransitionSystem(reading.Shape), machines, maxStates: 10_000, _ => { }).Build();
        for (int index = 0; index < real.Length; index++)
        {
            var create = Nested(reading.Type, GeneratedNames.Definition).GetMethod($"TableOf{reading.Shape.Component(index).Name}", Hidden);
            if (create?.Invoke(null, null) is not TableDefinition emitted)
                continue;
            Assert.Equal(real[index].States, emitted.ToTable().States);
            Assert.Equal(real[index].Rows, emitted.ToTable().Rows);

            var instance = new Instance(reading.Shape.Component(index), machines[index]);
            instance.Reset();
            foreach (var (proposition, values) in emitted.Labels.Index().Where(label => label.Item is not null))
                Assert.Equal(real[index].States.Select(state => Read(instance, state, proposition)), values);
        }

        ComponentDefinition Describe(ComponentReading component)
        {
            var owners = component.Shape.Routines.Select(routine => routine.TargetOwner).OfType<string>();
            return (ComponentDefinition)Nested(component.Type, GeneratedNames.Machine).GetMethod("Describe")!.Invoke(null, [.. owners])!;
        }

        Type Nested(INamedTypeSymbol type, string name)
        {
            string path = string.Join("+", type.SelfAndContainers().Reverse().Select(level => level.Name));
            return assembly.GetType($"{type.ContainingNamespace.DottedName()}.{path}+{name}".TrimStart('.'), throwOnError: true)!;
        }
    }

    static long? Read(Instance instance, ulong state, int proposition)
    {
        instance.Load(state);
        return instance.Machine.Read(proposition);
    }
}
