namespace PiisDsl.Generator.Emit;

/// <summary>Writes the class through which the checker sets, reads and runs a real instance of a template or environment.</summary>
internal sealed class MachineEmitter(CodeWriter writer, ComponentReading component, Compilation compilation)
{
    const string OutOfRange = "throw new global::System.ArgumentOutOfRangeException";
    const string CallParameters = $"int routine, {Code.Services}.Machine? environment, long?[] arguments";

    readonly MemberAccess access = new(component.Type, compilation);

    public static string TypeOf(ITypeSymbol component) => $"{Code.Type(component)}.{GeneratedNames.Machine}";

    public void Write()
    {
        writer.BeginGenerated($"Runs the real methods of {component.Type.Name}, with each value as a number.", isBrowsable: false);
        using (writer.Block($"internal sealed class {GeneratedNames.Machine} : {Code.Services}.Machine"))
        {
            writer.Line($"public {Code.Type(component.Type)} {MemberAccess.Instance};");
            ShapeEmitter.Write(writer, component.Shape);
            writer.Gap();
            writer.Line($"public override void Reset() => {MemberAccess.Instance} = {access.Create(component.Constructor!)};");
            WriteIdentity();
            WriteLoadAndStore();
            WriteGuards();
            WriteRoutines();
            WritePropositions();
            access.WriteHelpers(writer);
        }
    }

    void WriteIdentity()
    {
        if (component.Type.IsValueType)
            return;
        writer.Gap();
        writer.Line($"public override object? Agent => {MemberAccess.Instance};");
        if (component.Shape.Arrangement == Arrangement.None)
            return;
        writer.Gap();
        string assignment = $"{MemberAccess.Instance}.{TopologyMembers.Position} = position";
        writer.Line($"public override void Seat({Code.Services}.Position position) => {assignment};");
    }

    void WriteLoadAndStore()
    {
        writer.Gap();
        using (writer.Block("public override void Load(long?[] fields)"))
        {
            var loader = new LoadEmitter(writer, access, "fields");
            foreach (var field in component.Fields)
            {
                string value = loader.Build(field.Layout, new Slot(field.Offset));
                writer.Line($"{access.Assignable(field.Storage)} = {value};");
            }
        }

        writer.Gap();
        using (writer.Block("public override void Store(long?[] fields)"))
            new StoreEmitter(writer, access).Write(component);
    }

    void WriteGuards()
    {
        writer.Gap();
        using (writer.Block($"public override bool Allows({CallParameters}) => routine switch", "};"))
        {
            for (int index = 0; index < component.Routines.Count; index++)
            {
                if (component.Routines[index] is { Guard: { } guard } routine)
                    writer.Line($"{index} => {access.Use(guard, guard is IMethodSymbol method ? Arguments(method, routine) : null)},");
            }

            writer.Line("_ => true,");
        }
    }

    void WriteRoutines()
    {
        writer.Gap();
        using var method = writer.Block($"public override bool Run({CallParameters})");
        using var cases = writer.Block("switch (routine)");
        for (int index = 0; index < component.Routines.Count; index++)
        {
            var routine = component.Routines[index];
            string call = access.Use(routine.Method, Arguments(routine.Method, routine));
            if (routine.HasSeveralSteps)
                call = $"Follow({call})";
            using (writer.Indent($"case {index}:"))
                writer.Lines(routine.Method.ReturnsVoid || routine.HasSeveralSteps ? [$"{call};", "return true;"] : [$"return {call};"]);
        }

        using (writer.Indent("default:"))
            writer.Line($"{OutOfRange}(\"routine\");");
    }

    void WritePropositions()
    {
        writer.Gap();
        using (writer.Block("public override long? Read(int proposition) => proposition switch", "};"))
        {
            // Only the step program takes keys.
            writer.Lines(component.PropositionPaths.Select((proposition, index) => proposition.Shape.IsKeyed ? null :
                $"{index} => {ReadPath(access.Use(proposition.Path[0]), proposition, step: 0)},").OfType<string>());
            writer.Line($"_ => {OutOfRange}(\"proposition\"),");
        }
    }

    /// <param name="value">That of the path up to and including the step.</param>
    string ReadPath(string value, PropositionReading proposition, int step)
    {
        var type = proposition.Path[step].ValueType()!;
        if (step == proposition.Path.Count - 1)
        {
            var domain = DomainReader.OfType(type) ?? proposition.Shape.Domain;
            return type.IsReferenceType && domain is BooleanDomain ? $"{value} is null ? 0 : 1" : StoreEmitter.ToNumber(value, domain);
        }

        var next = proposition.Path[step + 1];
        bool isInObject = type.IsReferenceType && next.IsDeclaredIn(compilation);
        if (next.ContainingType.IsSameAs(type) && !isInObject)
            return ReadPath(access.UseIn(value, next), proposition, step + 1);
        string present = $"value{step}";
        string pattern = isInObject ? access.NameOf(next.ContainingType) : "{ }";
        return $"{value} is {pattern} {present} ? (long?)({ReadPath(access.UseIn(present, next), proposition, step + 1)}) : null";
    }

    IEnumerable<string> Arguments(IMethodSymbol method, RoutineReading routine) =>
        method.Parameters.Select(parameter => routine.Parameters[parameter.Ordinal] switch
        {
            { Role: ParameterRole.Environment } => EnvironmentArgument(parameter),
            { Role: ParameterRole.Others } =>
                $"OthersOf<{Code.Type(References.AgentsOf(parameter.Type)!)}>"
                + $"(arguments, {routine.Shape.Choices.Count + routine.Shape.ChosenAgents})",
            var value => new LoadEmitter(writer, access, "arguments")
                .Build(value.Layout!, Slot.Listing(value.Arguments.Select(index => $"arguments[{index}]"))),
        });

    // The machine of a class may be that of a derived one.
    static string EnvironmentArgument(IParameterSymbol parameter) => parameter.Type.IsValueType
        ? $"{MemberAccess.Modifier(parameter)}(({TypeOf(parameter.Type)})environment).{MemberAccess.Instance}"
        : $"({Code.Type(parameter.Type)})environment.Agent";
}
