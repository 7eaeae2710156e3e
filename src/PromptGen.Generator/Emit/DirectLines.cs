using PromptGen.Compiler.Text;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the calls that go through a <c>PromptLine</c>, of which each line that needs one has a field.</summary>
internal sealed class DirectLines(string promptId)
{
    public const string Class = CodeStyle.Services + "PromptLine";

    private readonly Dictionary<string, string> _fields = [];
    private readonly HashSet<string> _taken = [];

    /// <summary>The statement that is being written.</summary>
    public Span At { get; set; }

    public string Place => $"{At.File.Path}, line {Number}";

    /// <summary>How many calls have been written.</summary>
    public int Calls { get; private set; }

    private int Number => At.File.Host.Position(At.InHost.Start).Line + 1;

    public string Call(string method, params IEnumerable<string> arguments)
    {
        if (!_fields.TryGetValue(Place, out var field))
        {
            var name = $"s_line{Number}";
            _fields[Place] = field = _taken.Add(name) ? name : Names.Unique(name + "_", _taken);
        }

        Calls++;
        return $"{field}.{method}({string.Join(", ", arguments)})";
    }

    public void WriteFields(CodeWriter code)
    {
        foreach (var field in _fields)
            code.Line(
                $"private static readonly {Class} {field.Value} = new {Class}({Literals.Quote(promptId)}, {Literals.Quote(field.Key)});"
            );
    }
}
