using PiisDsl.CompilerServices;
using PiisDsl.Language.Programs;

namespace PiisDsl.Tests.Validation;

/// <summary>Makes models whose compiled code is one thing, and whose step program or tables are another.</summary>
internal static class Tampering
{
    /// <summary>The real objects of one model, with what the generator has made of its twin.</summary>
    public static Model Misread(Model real, Model twin)
    {
        var definition = WithObjectsOf(real).Program(twin.Definition.ProgramFormat, twin.Definition.GetProgram);
        return (twin.Definition.CreateTables is { } tables ? definition.Tables(tables) : definition).Build();
    }

    /// <summary>A model whose program never takes one action of its first template.</summary>
    public static Model Without(Model model, string action)
    {
        var program = model.Behaviour.Program;
        int routine = model.TransitionSystem.Shape.Templates[0].Routines.FindIndex(each => each.Name == action);
        int body = program.Components[0].Routines[routine].Body;
        var procedures = program.Procedures.Select((each, index) => index == body ? each with { Body = new Number(0) } : each);
        string text = ProgramText.Write(program with { Procedures = new([.. procedures]) });
        return WithObjectsOf(model).Program(ProgramText.Format, () => text).Build();
    }

    static ModelDefinition WithObjectsOf(Model model)
    {
        var definition = new ModelDefinition(model.Name);
        model.Definition.Templates.ForEach(template => definition.Template(template));
        return model.Definition.SharedEnvironment is { } environment ? definition.Environment(environment) : definition;
    }
}
