using System.ComponentModel;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. Puts a model together.</summary>
/// <param name="name">The name of the template or composition.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelDefinition(string name)
{
    internal string Name { get; } = name;

    internal List<ComponentDefinition> Templates { get; } = [];

    internal ComponentDefinition? SharedEnvironment { get; private set; }

    internal ComponentDefinition[] Components => SharedEnvironment is null ? Templates.ToArray() : [.. Templates, SharedEnvironment];

    internal Func<TableDefinition[]>? CreateTables { get; private set; }

    internal int ProgramFormat { get; private set; }

    internal Func<string>? GetProgram { get; private set; }

    internal List<SpecAttribute> Specs { get; } = [];

    internal string? Error { get; private set; }

    internal string[] LeftOut { get; private set; } = [];

    internal bool UsesMemoryOrdering { get; private set; }

    /// <summary>Adds a template.</summary>
    public ModelDefinition Template(ComponentDefinition template)
    {
        Templates.Add(template);
        return this;
    }

    /// <summary>Sets the environment.</summary>
    public ModelDefinition Environment(ComponentDefinition environment)
    {
        SharedEnvironment = environment;
        return this;
    }

    /// <summary>Supplies the tables of the templates, then the environment's. A larger model has none.</summary>
    public ModelDefinition Tables(Func<TableDefinition[]> create)
    {
        CreateTables = create;
        return this;
    }

    /// <summary>Supplies the model's step program, as text in a format that every later release reads.</summary>
    public ModelDefinition Program(int format, Func<string> text)
    {
        ProgramFormat = format;
        GetProgram = text;
        return this;
    }

    /// <summary>Adds a spec. Its formula is bound when it is first verified.</summary>
    public ModelDefinition Spec(SpecAttribute spec)
    {
        Specs.Add(spec);
        return this;
    }

    /// <summary>Names the types that act on this model's state, but are no part of it.</summary>
    public ModelDefinition LeavesOut(params string[] typeNames)
    {
        LeftOut = typeNames;
        return this;
    }

    /// <summary>Says that the model's code has volatile accesses or memory barriers.</summary>
    public ModelDefinition OrdersMemory()
    {
        UsesMemoryOrdering = true;
        return this;
    }

    /// <summary>Marks the model as one with compile-time errors: if they were suppressed, any use throws this message.</summary>
    public ModelDefinition Broken(string error)
    {
        Error = error;
        return this;
    }

    /// <summary>Makes the model. It runs none of the user's code and does not throw.</summary>
    public Model Build() => new(this);

    internal Behaviour ToBehaviour(TransitionSystem system)
    {
        var components = Components;
        var generated = CreateTables?.Invoke();
        var tables = generated is null ? null : new GeneratedTable[generated.Length];
        for (int index = 0; index < tables?.Length; index++)
            tables[index] = new GeneratedTable(system.Shape.Component(index), generated![index].ToTable(), generated[index].Labels);
        return new Behaviour(system, CreateObjects, tables, Read);

        StepProgram? Read(bool withMarks) => ReadProgram(withMarks)?.WithGuidsOf(system.Shape).WithElements(system.Shape);

        Neighbourhood CreateObjects(Population population) =>
            new(population, component => component < components.Length ? components[component].CreateMachine() : new EmptyMachine());
    }

    StepProgram? ReadProgram(bool withMarks) => GetProgram is null ? null : ProgramText.Read(ProgramFormat, GetProgram(), withMarks);
}
