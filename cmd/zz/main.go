package main
import ("context";"fmt";"os";"time";"laurel/adapters/latex";"laurel/adapters/pdf";"laurel/ports";"laurel/internal/testkit")
func main(){
 body,_:=os.ReadFile(os.Args[1])
 tex,_:=latex.New(latex.Options{Dir:"/tmp/text/tex",TimeLimit:3*time.Minute}); defer tex.Close()
 for name,r:=range map[string]ports.Renderer{"go":pdf.New(),"tex":tex}{
  ls:=r.Stock()[:2]
  if len(os.Args)>2 { if name=="go"{continue}; ls=nil; for _,f:=range os.Args[2:]{ s,_:=os.ReadFile(f); ls=append(ls,ports.Layout{Source:string(s)})}}
  for i,l:=range ls{
   p:=testkit.Letter(&l,1,string(body)); p.Values["Student.Name"]="ئابدۇللا مۇھەممەت"
   t:=time.Now()
   err:=r.Each(context.Background(),[]ports.Piece{p},func(_ int,o ports.Outcome,b []byte)error{fmt.Printf("%s %d %v %U %d %v\n",name,i,o.Err,o.Missing,len(b),time.Since(t));return os.WriteFile(fmt.Sprintf("/tmp/text/%s%d.pdf",name,i),b,0o644)})
   if err!=nil{fmt.Println(err)}
  }}
}
