using PiisDsl.Generator.Evaluation;

namespace PiisDsl.Generator.Emit;

/// <summary>Writes the generated part of a template, environment or composition.</summary>
internal sealed class ModelEmitter(CompiledModel compiled)
{
    readonly ModelReading reading = compiled.Reading;
    readonly CodeWriter writer = FileFrame.Begin([compiled.Reading.Type, .. compiled.Reading.Components.SelectMany(NamedSymbols)]);

    public string Emit(Compilation compilation)
    {
        writer.Lines(ExternAliases.Directives(compilation));
        if (reading.Type.SelfAndBases().Skip(1).Any())
            writer.Line("#pragma warning disable CS0108 // These members hide those that were generated for a base type.");
        FileFrame.InType(writer, reading.Type, () =>
        {
            if (reading.Role != TypeRole.Environment)
                WriteModelAndSpecs();
            new TopologyEmitter(writer, reading.Type).Write();
            if (reading is { Role: not TypeRole.Composition, IsBroken: false })
                new MachineEmitter(writer, reading.Components[0], compilation).Write();
        });
        return writer.ToString();
    }

    static IEnumerable<ISymbol> NamedSymbols(ComponentReading component)
    {
        ISymbol?[] symbols =
        [
            component.Type,
            component.Constructor,
            .. component.Fields.SelectMany(field => NamedSymbols(field.Layout).Append(field.Declared)),
            .. component.PropositionPaths.SelectMany(proposition => proposition.Path),
            .. component.Routines.SelectMany(routine => routine.Parameters).SelectMany(parameter => NamedSymbols(parameter.Layout)),
            .. component.Routines.SelectMany(routine => new[] { routine.Method, routine.Guard }),
        ];
        return symbols.OfType<ISymbol>();
    }

    static IEnumerable<ISymbol> NamedSymbols(Layout? layout) => layout switch
    {
        null => [],
        ScalarLayout => [layout.Type.WithoutNullable()],
        StructLayout structure => [layout.Type, .. structure.Fields.SelectMany(field => NamedSymbols(field.Layout).Append(field.Declared))],
        NullableLayout nullable => NamedSymbols(nullable.Value),
        ArrayLayout array => NamedSymbols(array.Element),
        QueueLayout queue => NamedSymbols(queue.Item),
        KeyedLayout keyed => NamedSymbols(keyed.Key).Concat(NamedSymbols(keyed.Value)),
        ListLayout list => NamedSymbols(list.Item),
        _ => throw new ArgumentOutOfRangeException(nameof(layout)),
    };

    // A member whose name is taken is left out, so that the analyzer's error about it stays the only one.
    void WriteModelAndSpecs()
    {
        string holder = GeneratedNames.Definition;
        while (!IsFree(holder))
            holder += "_";

        if (IsFree(GeneratedNames.Model))
        {
            writer.BeginGenerated($"The systems of {string.Join(" and ", TemplateNames())} agents.");
            writer.Line($"public static global::PiisDsl.Model {GeneratedNames.Model} => {holder}.Instance;");
        }

        if (IsFree(GeneratedNames.Specs))
            SpecsEmitter.Write(writer, compiled, $"{Code.Type(reading.Type)}.{holder}.Instance");

        writer.BeginGenerated();
        using (writer.Block($"private static class {holder}"))
        {
            WriteDefinition();
            if (compiled.Evaluation?.Tables is { } tables)
            {
                for (int component = 0; component < tables.Count; component++)
                    TableEmitter.Write(writer, compiled.Shape.Component(component), tables[component]);
            }

            if (compiled.Program is { } program)
                ProgramEmitter.Write(writer, program);
        }
    }

    void WriteDefinition()
    {
        if (compiled.Evaluation?.Fallback is { } fallback)
        {
            string plan = fallback.Kind == FallbackKind.ProgramSuffices
                ? "The step program stands in for tables"
                : "The tables are built at first use, by running the real methods";
            writer.Line($"// {plan}: {Code.Comment(fallback.Reason)}.");
        }

        using var declaration = writer.Indent("public static readonly global::PiisDsl.Model Instance =");
        using var calls = writer.Indent($"new {Code.Services}.ModelDefinition({Code.Literal(reading.Shape.Name)})");
        if (compiled.IsBroken)
        {
            writer.Line($".Broken({Code.Literal(compiled.Error)})");
        }
        else
        {
            for (int index = 0; index < reading.Components.Count; index++)
                WriteComponent(reading.Components[index], compiled.Shape.Component(index));
        }

        if (compiled.Evaluation?.Tables is not null)
        {
            var tables = reading.Components.Select(component => $"{TableEmitter.MethodName(component.Shape)}()");
            writer.Line($".Tables(() => new[] {{ {string.Join(", ", tables)} }})");
        }

        if (compiled.Program is not null)
            writer.Line(ProgramEmitter.Call);
        if (compiled.LeftOut.Count > 0)
            writer.Line($".LeavesOut({string.Join(", ", compiled.LeftOut.Select(Code.Literal))})");
        if (compiled.OrdersMemory)
            writer.Line(".OrdersMemory()");
        writer.Lines(compiled.Specs.Select(spec => $".Spec({SpecsEmitter.Creation(spec.Reading)})"));
        writer.Line(".Build();");
    }

    void WriteComponent(ComponentReading component, ComponentShape whole)
    {
        string role = component.Type.IsEnvironment() ? "Environment" : "Template";
        using (writer.Indent($".{role}({MachineEmitter.TypeOf(component.Type)}.{ShapeEmitter.Call(component.Shape)}"))
            writer.Lines(ShapeEmitter.Additions(component.Shape, whole));
        writer.Append(")");
    }

    IEnumerable<string> TemplateNames() => reading.Shape.Templates.Select(template => template.Name).DefaultIfEmpty(reading.Type.Name);

    bool IsFree(string name) => GeneratedNames.FindClash(reading.Type, name) is null;
}
