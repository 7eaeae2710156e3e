namespace PromptGen.Tests.Tool;

public class ImportSpellingTests
{
    [Fact]
    public void A_name_in_another_script_is_declared_without_quotes()
    {
        var imported = Imported.From("<user>Hi {名前}</user>", "p.md");

        Assert.Contains("\n名前(str):\n", imported.Text);
        Assert.Equal("[user]Hi A", imported.Messages("""{"名前":"A"}"""));
    }

    [Fact]
    public void Empty_arguments_need_no_escape()
    {
        var imported = Imported.From(
            "$user$\n\\%a%\n$assistant$ {tool}\n- { id: c, function: { name: f, arguments: '{}' } }\n$tool$ {tool_call_id='c'}\nR",
            "p.hprompt"
        );

        Assert.Contains("syntax: scriban", imported.Text);
        Assert.Contains("\n{}\n", imported.Text);
        Assert.Equal("[user]\\A[assistant]<c: f {}>[tool]<c: R>", imported.Messages("""{"a":"A"}"""));
    }
}
