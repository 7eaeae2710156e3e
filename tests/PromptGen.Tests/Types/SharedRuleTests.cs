using PromptGen.Compiler.Data;
using PromptGen.Compiler.Types;
using PromptGen.CompilerServices;

namespace PromptGen.Tests.Types;

public class SharedRuleTests
{
    [Fact]
    public void Every_scalar_of_the_compiler_has_a_row_in_the_runtime()
    {
        var find = typeof(Prompt)
            .Assembly.GetType("PromptGen.Values.RuntimeScalar")
            .GetMethod("Find", [typeof(string)]);

        Assert.All(Scalar.All, scalar => Assert.NotNull(find.Invoke(null, [scalar.Id])));
    }

    [Fact]
    public void The_compiler_keeps_the_escapes_that_hashes_depend_on()
    {
        const string text = "\t\r\n\"😀";

        Assert.Equal("\"\\u0009\\u000d\\n\\\"😀\"", JsonWriter.Write(text));
        Assert.Equal("\"\\t\\r\\n\\\"😀\"", PromptText.Json(text));
    }
}
